// Keeps the address bar and the page's fields in step. components/state/fields.py defines the fields.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const SAME_STEP_MS = 1500; // quicker changes in one box or slider share a step of the history
  let visits = 0;
  let shown = null; // the page on screen: its path, and each field's property and text
  let lastStep = {};
  let pending, gesture;

  jandor.address = () => {
    clearTimeout(pending);
    shown = null;
    return { path: location.pathname.replace(/(.)\/$/, "$1"), query: queryOf(location), visit: ++visits };
  };

  const queryOf = ({ search, hash }) => Object.fromEntries(new URLSearchParams(search + hash.replace("#", "&")));

  // A box may hold more than it has yet reported.
  function keepFields() {
    if (!shown) return;
    const textOf = (key) => (shown.props[key] === "value" ? document.getElementById(key).value : shown.values[key]);
    jandor.keepFields(shown.path, Object.fromEntries(Object.keys(shown.values).map((key) => [key, textOf(key)])));
  }
  addEventListener("pagehide", keepFields);

  /** The text of a field of the current page. */
  jandor.field = (key) => shown?.values[key];

  /** Sets fields of the current page. Changes that name the same `movement`, such as a drag, share a step of the history. */
  jandor.set = (values, movement) => {
    if (!shown) return;
    gesture = movement;
    for (const [key, text] of Object.entries(values)) if (key in shown.props) dash.set_props(key, { [shown.props[key]]: text });
  };

  addEventListener("input", () => (gesture = undefined), true); // typing sets its field by itself

  jandor.remember = (view, ...texts) => {
    if (view.visit !== visits) return; // the user has already moved on
    const ids = dash.callback_context.inputs_list.slice(1).map((input) => input.id);
    const values = Object.fromEntries(Object.keys(view.props).map((key) => [key, texts[ids.indexOf(key)] ?? ""]));
    if (!shown) {
      document.title = `${view.title} · jandor`;
      history.replaceState({ path: view.path, values }, "", addressOf(view.path, values));
      dispatchEvent(new CustomEvent("pageopen", { detail: view }));
    }
    shown = { ...view, values };
    for (const control of document.querySelectorAll("[data-field]")) {
      const text = values[control.dataset.field];
      if (control.matches("select")) control.value = text;
      else control.setAttribute("aria-pressed", control.value === text);
    }
    dispatchEvent(new Event("fieldschange"));
    // Fields that are set together arrive one by one, and browsers ration writes to the history.
    clearTimeout(pending);
    pending = setTimeout(write, gesture || jandor.isHeld() ? 300 : 40);
  };

  function write() {
    const { path, values } = shown;
    const changed = Object.keys(values).filter((key) => values[key] !== history.state?.values[key]);
    if (!changed.length) return;
    const box = document.activeElement;
    const recent = Date.now() - lastStep.at < SAME_STEP_MS || box.matches(":active");
    const continues = gesture ? gesture === lastStep.gesture : box.matches("textarea, input") && box === lastStep.box && recent;
    lastStep = { box, gesture, at: Date.now() };
    history[continues || changed.join() === "camera" ? "replaceState" : "pushState"]({ path, values }, "", addressOf(path, values));
  }

  // Servers limit the length of an address, but never see what follows a #.
  function addressOf(path, values) {
    const query = new URLSearchParams(Object.entries(values).filter(([, text]) => text)).toString();
    return path + (query.length > 3000 ? "#" : "?") + query.replaceAll("%2C", ",").replaceAll("%3A", ":");
  }

  function open() {
    dispatchEvent(new Event("pageclose"));
    dash.set_props("address", { data: jandor.address() });
    scrollTo(0, 0);
  }

  addEventListener("popstate", ({ state }) => {
    clearTimeout(pending);
    lastStep = {};
    if (!shown || state?.path !== shown.path) {
      keepFields();
      return open();
    }
    jandor.set(Object.fromEntries(Object.entries(state.values).filter(([key, text]) => text !== shown.values[key])));
  });

  // Browsers offer the clipboard only to https and localhost. Elsewhere a selection can still be copied.
  function copyBySelecting(text) {
    const focused = document.activeElement;
    const box = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: text, className: "unseen" }));
    box.focus({ preventScroll: true });
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    focused.focus();
    return copied;
  }

  let fading;
  addEventListener("click", async ({ target }) => {
    if (!target.matches(".copy-link")) return;
    if (shown) write();
    const copied = (await navigator.clipboard?.writeText(location.href).then(() => true, () => false)) || copyBySelecting(location.href);
    const status = target.nextElementSibling;
    status.textContent = copied ? "Link copied" : "The browser refused. Copy the link from the address bar.";
    clearTimeout(fading);
    fading = setTimeout(() => (status.textContent = ""), copied ? 2000 : 8000);
  });

  addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']") ?? event.target.closest(".opens tbody tr")?.querySelector("a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (getSelection().type === "Range" && !link.contains(event.target)) return; // copying a number
    event.preventDefault();
    if (shown) write();
    keepFields();
    // A link with fields of its own means just those. A bare one goes back to the page as it was left.
    const query = queryOf(link);
    const kept = Object.keys(query).length ? {} : jandor.keptFields(link.pathname);
    const values = { ...kept, ...jandor.carriedFields(), ...query };
    history.pushState(null, "", addressOf(link.pathname, values));
    open();
  });
})();
