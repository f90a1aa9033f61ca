// Buttons and lists that set a field, and uploads.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  addEventListener("click", ({ target }) => {
    const { point, connective, sort, operator, step } = target.dataset;
    if (target.matches("button[data-field]")) jandor.set({ [target.dataset.field]: target.value });
    if (point) jandor.set({ a: point.split(",")[0], b: point.split(",")[1] });
    if (connective) jandor.set({ connective });
    if (sort) jandor.set({ sort });
    if (operator) jandor.set({ operator });
    if (step) jandor.set({ pair: String(Number(jandor.field("pair")) + Number(step)) });
  });

  addEventListener("input", ({ target }) => {
    if (target.dataset.field) jandor.set({ [target.dataset.field]: target.value });
  });

  function checkSize({ target, dataTransfer }) {
    const limit = target.closest("[data-most-bytes]")?.dataset.mostBytes;
    const file = (dataTransfer ?? target).files?.[0];
    if (!limit || !file) return;
    const size = limit > 2 ** 20 ? `${limit / 2 ** 20} MB` : `${Math.round(limit / 1000)} kB`;
    dash.set_props("notice", { children: file.size > limit ? `${file.name} is larger than the limit of ${size}.` : "" });
  }
  for (const type of ["change", "drop"]) addEventListener(type, checkSize, true);

  jandor.requestRanking = (contents, exampleClicks, againClicks, source) => {
    const cause = dash.callback_context.triggered_id;
    if (cause === "upload" && !contents) return dash.no_update;
    if (cause === "upload" || cause === "example") {
      source = cause === "example" ? "example" : "";
      jandor.set({ source });
    }
    if (cause === "example" && contents) dash.set_props("upload", { contents: null });
    return source || cause ? { example: Boolean(source), at: Date.now() } : dash.no_update;
  };

  jandor.pickPair = () => {
    const click = dash.callback_context.triggered[0]?.value;
    if (click) jandor.set({ pair: String(click.points[0].pointIndex) });
  };
})();
