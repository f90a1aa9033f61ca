// Reads the saved operators from storage, and makes there the changes that components/state/saved.py sends.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const KEY = "saved";
  const content = ({ name, formula, connective, params }) =>
    JSON.stringify([name, formula, connective, Object.entries(params).sort()]);

  /** `op` under a name that no other has, numbered as an import is. Nothing if it is there already. */
  function named(op, others, longest) {
    let candidate = op;
    for (let number = 2; ; number++) {
      const holder = others.find(({ name }) => name === candidate.name);
      if (!holder) return [candidate];
      if (content(holder) === content(candidate)) return [];
      candidate = { ...op, name: `${[...op.name].slice(0, longest - 5).join("")} (${number})` };
    }
  }

  function merge({ changes, empty, most, longest }) {
    const stored = JSON.parse(localStorage.getItem(KEY)) ?? empty;
    if (stored.format !== empty.format || stored.version !== empty.version) throw Error("They are stored in another format.");
    const operators = stored.operators;
    const notices = [];
    for (const [before, after] of changes) {
      const place = before ? operators.findIndex((op) => content(op) === content(before)) : operators.length;
      if (place < 0) continue; // another tab has renamed or removed it
      operators.splice(place, 1);
      const [placed] = after ? named(after, operators, longest) : [];
      if (placed) operators.splice(place, 0, placed);
      if (placed && placed !== after) notices.push(`Another tab took the name “${after.name}”, so this one is “${placed.name}”.`);
    }
    if (operators.length > most) throw Error(`At most ${most} can be kept. Remove one first.`);
    localStorage.setItem(KEY, JSON.stringify(stored));
    dash.set_props(KEY, { data: stored });
    return notices.join(" ");
  }

  jandor.changeSaved = (message) => {
    if (!message) return;
    let notice;
    try {
      notice = merge(message);
    } catch (error) {
      notice = `The change to your operators was not saved. ${error.message}`;
    }
    if (notice) dash.set_props("notice", { children: notice });
  };

  jandor.readSaved = () => {
    try {
      return JSON.parse(localStorage.getItem(KEY));
    } catch {
      return null; // a change would then say why it cannot be saved
    }
  };

  // Until the frame is there, the first reading is still to come.
  const readAgain = () => document.getElementById("shell") && dash.set_props(KEY, { data: jandor.readSaved() });
  addEventListener("storage", ({ key }) => (key ?? KEY) === KEY && readAgain());
  // A page that the browser kept asleep for its Back button has missed what other tabs saved.
  addEventListener("pageshow", ({ persisted }) => persisted && readAgain());
})();
