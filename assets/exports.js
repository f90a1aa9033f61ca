// Downloads made in the browser: a plot as an image or as CSV, and any text.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const IMAGE_SIZES = { contour: [620, 570], "surface-3d": [680, 600], bars: [640, 640], square: [600, 520] };

  const [MARKER, ON_SCREEN] = ["marker", "on screen"]; // as in components/figures/style.py
  const INK = "#1c2129";
  const [EDGE, LINE] = [14, 16]; // the caption's margin and line height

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
    const rows = data.filter((trace) => trace.name !== MARKER).flatMap((trace) => trace.x.map((x, i) => [trace.hovertext?.[i] ?? trace.name, x, trace.y[i]]));
    const width = data[0]?.type === "bar" ? 2 : 3; // a bar's y is only its place
    return [head, ...rows].map((row) => row.slice(0, width).map(cell).join() + "\n").join("");
  }

  /** `text` in lines of at most `width` pixels. A word that is longer, such as a formula, is broken. */
  function wrapped(text, width, font) {
    const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font });
    const fits = (line) => ruler.measureText(line.trimEnd()).width <= width;
    const words = text.replace(/\s+/g, " ").replaceAll(" = ", "\u00a0=\u00a0").match(/[^ ]+ ?/g) ?? [];
    const lines = [];
    for (const piece of words.flatMap((word) => (fits(word) ? [word] : [...word]))) {
      if (lines.length && fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
      else lines.push(piece);
    }
    return lines.map((line) => line.replaceAll("\u00a0", " ").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"));
  }

  /** The maps hold the point apart from their figures, so it joins them here. */
  function withPoint(id, { data, layout }) {
    const point = jandor.inspectedPoint();
    if (!point?.at || !["contour", "surface-3d"].includes(id)) return { data, layout };
    const ring = { type: "scatter", mode: "markers", name: MARKER, x: [point.at[0]], y: [point.at[1]], zorder: 2, cliponaxis: false };
    const inside = id === "contour" && [layout.xaxis, layout.yaxis].every(({ range }, i) => range[0] <= point.at[i] && point.at[i] <= range[1]);
    const marker = { color: "#fff", size: 10, line: { color: "#14181f", width: 2 } };
    const meta = { caption: `${layout.meta.caption} ${point.words}` };
    return { data: inside ? [...data, { ...ring, marker }] : data, layout: { ...layout, meta } };
  }

  /** The figure on white, with a legend above it and its caption below. */
  function forPaper({ data, layout }, [width, height], marked) {
    const kept = (parts = []) => parts.filter(({ name }) => name !== ON_SCREEN && (marked || name !== MARKER));
    const traces = kept(data).map((trace) => ({
      ...trace,
      name: trace.name === MARKER ? "the point" : (trace.meta?.legend ?? trace.name),
      showlegend: trace.showlegend ?? Boolean(trace.name),
    }));
    const lines = wrapped(layout.meta?.caption ?? "", width - 2 * EDGE, `12px ${layout.font.family}`);
    const below = lines.length && LINE * lines.length + 2 * EDGE;
    const above = [...traces, ...kept(layout.shapes)].some((part) => part.showlegend) ? 30 : 0;
    const total = above + height + below;
    const printed = {
      ...structuredClone(layout),
      width,
      height: total,
      autosize: false,
      paper_bgcolor: "#fff",
      font: { ...layout.font, color: INK },
      margin: { ...layout.margin, t: layout.margin.t + above, b: layout.margin.b + below },
      shapes: kept(layout.shapes),
      annotations: kept(layout.annotations),
      showlegend: above > 0,
      legend: { orientation: "h", traceorder: "normal", x: 0, y: 1, yref: "container", yanchor: "top", bgcolor: "#fff0" },
      title: { text: lines.join("<br>"), font: { size: 12 }, x: EDGE / width, xanchor: "left", y: (below - EDGE - 6) / total, yanchor: "top" },
    };
    if (printed.scene) jandor.paintScene(printed.scene, false).annotations = kept(printed.scene.annotations);
    return { data: traces, layout: printed };
  }

  addEventListener("click", async ({ target }) => {
    const { export: format, graph } = target.dataset;
    if (!format) return;
    const plot = jandor.plot(graph);
    if (!plot?.data?.length) return dash.set_props("notice", { children: "This plot is empty, so there is nothing to download." });
    if (format === "csv") return jandor.saveText(`${graph}.csv`, csvOf(plot));
    const marked = target.closest(".menu")?.querySelector(".marker-option")?.ariaChecked !== "false";
    const figure = forPaper(withPoint(graph, plot), IMAGE_SIZES[graph] ?? [640, 420], marked);
    const { width, height } = figure.layout;
    save(`${graph}.${format}`, await Plotly.toImage(figure, { format, width, height, scale: format === "png" ? 3 : 1 }));
  });

  jandor.saveFile = (file) => void (file && jandor.saveText(file.name, file.text));
})();
