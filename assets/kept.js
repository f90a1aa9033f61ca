// Keeps each page's work while the user is on another: its fields, and the properties that it lists as `kept`.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const names = new Set(); // as "id.property"
  const work = new Map(); // properties by id
  let isTurning = false;

  function propsOf(id) {
    try {
      return window.dash_component_api.getLayout(id)?.props;
    } catch {
      return undefined; // as Dash throws for an id that is not on the page
    }
  }

  jandor.keep = (more) => more.forEach((name) => names.add(name));

  /** Takes the work off the page that is about to go, and puts what was kept into the `layout` that comes. */
  jandor.restoreWork = (layout) => {
    for (const [id, prop] of [...names].map((name) => name.split("."))) {
      if (propsOf(id)) work.set(id, { ...work.get(id), [prop]: propsOf(id)[prop] });
    }
    isTurning = true;
    fill(layout);
  };

  function fill(part) {
    if (Array.isArray(part)) return part.forEach(fill);
    if (!part?.props) return;
    fill(part.props.children);
    Object.assign(part.props, work.get(part.props.id));
  }

  addEventListener("pageopen", ({ detail }) => {
    isTurning = false;
    jandor.keep(detail.kept);
  });

  /** Resolves once the component `id` is on the page. */
  jandor.whenShown = async (id) => {
    while (isTurning || !propsOf(id)) await new Promise((resume) => addEventListener("pageopen", resume, { once: true }));
  };

  // Fields are small, so they outlast a reload too, where the browser has storage to give.
  const KEY = "fields";
  const CARRIED = ["prior", "connective", "a", "b"]; // from one page to the next
  let fields = {};
  let carried = {};
  try {
    fields = JSON.parse(sessionStorage.getItem(KEY)) ?? {};
  } catch {}

  jandor.keptFields = (path) => fields[path];
  jandor.carriedFields = () => carried;

  jandor.keepFields = (path, values) => {
    fields[path] = values;
    for (const key of CARRIED) if (key in values) carried[key] = values[key];
    try {
      sessionStorage.setItem(KEY, JSON.stringify(fields));
    } catch {}
  };

  /** Drops all that is kept, so that one tab can serve many tests. */
  jandor.forgetWork = () => {
    work.clear();
    [fields, carried] = [{}, {}];
    sessionStorage.removeItem(KEY);
    dash.set_props("kept-league", { data: null });
  };
})();
