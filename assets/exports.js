// Downloads made in the browser: a plot as an image or as CSV, and the results of Your data.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const IMAGE_SIZES = { contour: [560, 610], "surface-3d": [680, 600], bars: [640, 640], square: [600, 520] };

  function save(name, url) {
    Object.assign(document.createElement("a"), { href: url, download: `jandor-${name}` }).click();
  }

  /** Saves `text` as jandor-`name`. Without a byte order mark, Excel would read a CSV in a local code page. */
  jandor.saveText = (name, text) => {
    const csv = name.endsWith(".csv");
    const content = csv ? `\ufeff${text.replace(/^\ufeff/, "")}` : text;
    const url = URL.createObjectURL(new Blob([content], { type: `text/${csv ? "csv" : "plain"};charset=utf-8` }));
    save(name, url);
    setTimeout(() => URL.revokeObjectURL(url), 60000);
  };

  // Text is quoted, and what a spreadsheet would run as a formula gets a leading apostrophe.
  function cell(value) {
    if (typeof value !== "string") return value ?? "";
    const text = value.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
    return `"${text.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
  }

  function csvOf({ data, layout }) {
    const head = ["series", layout.xaxis.title?.text || "x", layout.yaxis.title?.text || "y"];
    const rows = data.flatMap((trace) => trace.x.map((x, i) => [trace.hovertext?.[i] ?? trace.name, x, trace.y[i]]));
    const width = data[0]?.type === "bar" ? 2 : 3; // a bar's y is only its place
    return [head, ...rows].map((row) => row.slice(0, width).map(cell).join() + "\n").join("");
  }

  addEventListener("click", async ({ target }) => {
    const { export: format, graph } = target.dataset;
    const plot = format && document.querySelector(`#${graph} .js-plotly-plot`);
    if (!plot?.data) return;
    if (format === "csv") return jandor.saveText(`${graph}.csv`, csvOf(plot));
    const [width, height] = IMAGE_SIZES[graph] ?? [640, 420];
    const size = { width, height, scale: format === "png" ? 3 : 1 };
    const scene = plot.layout.scene && jandor.paintScene(structuredClone(plot.layout.scene), false);
    const figure = { data: plot.data, layout: { ...plot.layout, scene, paper_bgcolor: "#fff" } };
    save(`${graph}.${format}`, await Plotly.toImage(figure, { format, ...size }));
  });

  jandor.downloadResult = (rankingClicks, pairsClicks, files) => {
    const name = dash.callback_context.triggered_id?.replace("-csv", "");
    if (files?.[name]) jandor.saveText(`data-${name}.csv`, files[name]);
  };
})();
