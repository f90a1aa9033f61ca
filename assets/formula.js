// The formula box and its sliders.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const TYPING_PAUSE_MS = 400;
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const boxOf = (row) => row.querySelector("[id^=box-]");
  let latest = 0;
  let typedAt = 0;
  let touchedAt = 0;
  let editedTo;

  // Typing is sent after a pause, and a paste at once.
  jandor.settled = async (formula, params) => {
    const mine = ++latest;
    await wait(Math.max(typedAt + TYPING_PAUSE_MS - Date.now(), 0));
    return mine === latest ? { formula: formula ?? "", params, edited: formula === editedTo } : dash.no_update;
  };

  // A slider is sent as soon as the last answer is in, so the page follows it.
  const whenScoreIsIdle = jandor.pacer("#reading, #score, #duel, #surface-about", 30);
  const unsent = new Set(); // the fields whose sliders have moved

  function sendParameters(field) {
    unsent.add(field);
    whenScoreIsIdle(() => {
      const texts = [...unsent].map((key) => {
        const rows = [...document.querySelectorAll(`.parameter[data-of=${key}]`)];
        return [key, rows.map((row) => `${row.dataset.name}:${boxOf(row).value.replace(",", ".")}`).join()];
      });
      unsent.clear();
      const changed = texts.filter(([key, text]) => text && text !== jandor.field(key));
      jandor.set(Object.fromEntries(changed));
      return changed.length > 0;
    });
  }

  // After Fit or Back, the values change without the user touching a slider.
  jandor.showParameters = (accepted) => {
    for (const row of document.querySelectorAll(".parameter")) {
      const { of: field, name, low, high } = row.dataset;
      const [value, slider, box] = [accepted?.[field][name], row.querySelector("[type=range]"), boxOf(row)];
      if (value === undefined) continue;
      if (slider !== document.activeElement) dash.set_props(slider.id, { value, min: Math.min(low, value), max: Math.max(high, value) });
      if (Date.now() - touchedAt > 600 && !unsent.size && Number(box.value) !== value) dash.set_props(box.id, { value: String(value) });
    }
    // The address drops the values that an edit has outdated.
    const pairs = jandor.field("params")?.split(",").filter(Boolean) ?? [];
    const kept = pairs.filter((pair) => accepted?.params[pair.split(":")[0]] === Number(pair.split(":")[1]));
    if (editedTo === undefined || accepted?.formula !== editedTo) return;
    editedTo = undefined;
    if (kept.length < pairs.length) jandor.set({ params: kept.join() });
  };

  let fitted; // the fields of which the last fit's note and "Done" speak
  const stand = (fields) => Object.entries(fields).every(([key, text]) => text === jandor.field(key));

  // The fields may have changed while the fit ran.
  jandor.applyFit = ({ fields, params, note }) => {
    const current = stand(fields);
    fitted = current ? { ...fields, params } : Object.fromEntries(Object.keys(fields).map((key) => [key, jandor.field(key)]));
    if (current) jandor.set({ params });
    dash.set_props("fit-note", { children: current ? note : "The fit was for an earlier formula or setting, and is not applied." });
  };

  addEventListener("fieldschange", () => {
    if (!fitted || !document.getElementById("fit-note") || stand(fitted)) return;
    fitted = undefined;
    dash.set_props("fit-note", { children: "" });
    jandor.forgetJob("fit");
  });

  addEventListener("input", ({ target, inputType, data }) => {
    const row = target.closest(".parameter");
    if (row) {
      touchedAt = Date.now();
      if (target.type === "range") dash.set_props(boxOf(row).id, { value: (boxOf(row).value = target.value) });
      else typedAt = Date.now();
      sendParameters(row.dataset.of);
    } else if (target.id === "against") {
      if (jandor.field("against_params")) jandor.set({ against_params: "" });
    } else if (target.id === "formula") {
      const pasted = inputType === "insertFromPaste" || data?.length > 3;
      typedAt = pasted ? 0 : Date.now();
      editedTo = target.value;
      if (pasted) jandor.set({ params: "" }); // another formula
      for (const picker of document.querySelectorAll(".picker")) picker.value = "";
    } else if (target.matches(".picker") && target.value) {
      jandor.set({ formula: target.value, params: "" });
      for (const picker of document.querySelectorAll(".picker")) if (picker !== target) picker.value = "";
    } else return;
    if (document.getElementById("added").textContent) dash.set_props("added", { children: "" });
  });
})();
