// The formula box and its sliders.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const TYPING_PAUSE_MS = 400;
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  let latest = 0;
  let typedAt = 0;
  let touchedAt = 0;
  let editedTo;

  // Text is sent after a pause. A slider is sent as soon as the last answer is in, so the page follows it.
  jandor.settled = async (formula, params) => {
    const mine = ++latest;
    await wait(Math.max(typedAt + TYPING_PAUSE_MS - Date.now(), 0));
    return mine === latest ? { formula: formula ?? "", params, edited: formula === editedTo } : dash.no_update;
  };

  let sliding = false;
  async function sendParameters() {
    if (sliding) return;
    sliding = true;
    do await wait(60);
    while (document.querySelector(".report [data-dash-is-loading]"));
    sliding = false;
    const rows = [...document.querySelectorAll(".parameter")];
    const pairs = rows.map((row) => `${row.dataset.name}:${row.querySelector("[id^=box-]").value.replace(",", ".")}`);
    if (rows.length) jandor.set({ params: pairs.join() });
  }

  function placeSlider(name, value) {
    const slider = document.getElementById(`slider-${name}`);
    if (!slider || slider === document.activeElement) return;
    const { low, high } = slider.closest(".parameter").dataset;
    dash.set_props(slider.id, { value, min: Math.min(low, value), max: Math.max(high, value) });
  }

  // After Fit or Back, the values change without the user touching a slider.
  jandor.showParameters = (accepted) => {
    for (const [name, value] of Object.entries(accepted?.params ?? {})) {
      const box = document.getElementById(`box-${name}`);
      placeSlider(name, value);
      if (box && Date.now() - touchedAt > 600 && Number(box.value) !== value) dash.set_props(box.id, { value: String(value) });
    }
    // The address drops the values that an edit has outdated.
    const pairs = jandor.field("params")?.split(",").filter(Boolean) ?? [];
    const kept = pairs.filter((pair) => accepted?.params[pair.split(":")[0]] === Number(pair.split(":")[1]));
    if (editedTo === undefined || accepted?.formula !== editedTo) return;
    editedTo = undefined;
    if (kept.length < pairs.length) jandor.set({ params: kept.join() });
  };

  // The formula may have changed while the fit ran.
  jandor.applyFit = ({ formula, params, note }) => {
    const current = formula === jandor.field("formula");
    if (current) jandor.set({ params });
    dash.set_props("fit-note", { children: current ? note : "The fit was for an earlier formula, and is not applied." });
  };

  addEventListener("input", ({ target, inputType, data }) => {
    const row = target.closest(".parameter");
    if (row) {
      touchedAt = Date.now();
      if (target.type === "range") dash.set_props(`box-${row.dataset.name}`, { value: target.value });
      else typedAt = Date.now();
      sendParameters();
    } else if (target.id === "formula") {
      typedAt = Date.now();
      editedTo = target.value;
      if (inputType === "insertFromPaste" || data?.length > 3) jandor.set({ params: "" }); // another formula
      for (const picker of document.querySelectorAll(".picker")) picker.value = "";
    } else if (target.matches(".picker") && target.value) {
      jandor.set({ formula: target.value, params: "" });
      for (const picker of document.querySelectorAll(".picker")) if (picker !== target) picker.value = "";
    } else return;
    for (const id of ["fit-note", "added"]) if (document.getElementById(id).textContent) dash.set_props(id, { children: "" });
  });
})();
