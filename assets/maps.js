// The contour and the 3D surface: the chosen point, clicks, keys, zoom and the camera.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const NARROWEST = 1e-9;
  const EYE = [-1.3, -1.75, 0.95];
  const plotOf = (id) => document.querySelector(`#${id} .js-plotly-plot`);
  const tidy = (value) => String(Number(value.toPrecision(12)));
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const moveTo = (a, b) => jandor.set({ a: tidy(a), b: tidy(b) });
  const currentWindow = () => (jandor.field("window") || "0,1,0,1").split(",").map(Number);
  const afterPainting = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 60)));
  let point = [0.5, 0.5];
  let surfaceTurn = 0;
  let hasWebGl;

  // The point is a shape, not a trace: moving it neither recomputes the contours nor steals clicks.
  jandor.contour = (figures, chosen) => {
    if (!figures) return dash.no_update;
    const { data, layout } = figures.contour;
    point = chosen ?? point;
    // Placed on the paper, as the axes would cut it off at an edge.
    const [x, y] = [layout.xaxis.range, layout.yaxis.range].map((range = [], axis) => (point[axis] - range[0]) / (range[1] - range[0]));
    const ring = (color, width) => ({
      type: "circle", xsizemode: "pixel", ysizemode: "pixel", xref: "paper", yref: "paper", xanchor: x, yanchor: y,
      x0: -6, x1: 6, y0: -6, y1: 6, line: { color, width },
    });
    const shapes = chosen && Math.abs(x - 0.5) <= 0.5 && Math.abs(y - 0.5) <= 0.5 ? [ring("#14181f", 4.5), ring("#fff", 2)] : [];
    return { data, layout: { ...structuredClone(layout), shapes } };
  };

  // The surface is slow to draw, so it waits until the contour and the inspector are on screen.
  jandor.surface = async (figures, chosen) => {
    const mine = ++surfaceTurn;
    if (!figures) return;
    do await afterPainting();
    while (mine === surfaceTurn && figures.contour.data.length && document.querySelector("#contour:not(:has(.contour))"));
    await afterPainting();
    if (mine !== surfaceTurn || !document.getElementById("surface-3d")) return;
    dash.set_props("surface-3d", { figure: surfaceFigure(figures.surface, chosen) });
  };

  function surfaceFigure({ data, layout }, chosen) {
    hasWebGl ??= Boolean(document.createElement("canvas").getContext("webgl"));
    document.getElementById("surface-3d").closest(".card").classList.toggle("no-webgl", !hasWebGl);
    if (!hasWebGl) return { data: [], layout: { xaxis: { visible: false }, yaxis: { visible: false } } };
    if (!data.length) return { data, layout };
    // The field of view is set by the height, so a narrow plot needs a step back.
    const { clientWidth, clientHeight } = document.getElementById("surface-3d");
    const distance = Math.max(1, (1.08 * clientHeight) / clientWidth);
    const [x, y, z] = jandor.field("camera") ? jandor.field("camera").split(",").map(Number) : EYE.map((c) => c * distance);
    const scene = { ...structuredClone(layout.scene), camera: { eye: { x, y, z }, center: { x: 0, y: 0, z: -0.15 } } };
    jandor.paintScene(scene, matchMedia("(prefers-color-scheme: dark)").matches);
    const pin = chosen && {
      type: "scatter3d", mode: "lines+markers", hoverinfo: "skip",
      x: [chosen[0], chosen[0]], y: [chosen[1], chosen[1]], z: [data[0].cmin, data[0].cmax],
      line: { color: "#d6409f", width: 4 }, marker: { color: "#d6409f", size: [0, 9], opacity: 1, line: { width: 0 } },
    };
    return { data: pin ? [...data, pin] : data, layout: { ...layout, scene } };
  }

  // WebGL is beyond the reach of the style sheet.
  jandor.paintScene = (scene, dark) => {
    for (const axis of [scene.xaxis, scene.yaxis, scene.zaxis]) {
      axis.gridcolor = dark ? "#39404d" : "#d9dde4";
      axis.tickfont.color = axis.title.font.color = dark ? "#9ba4b3" : "#59616e";
    }
    return scene;
  };

  // Browsers allow only a few WebGL contexts, and free a forgotten one late.
  jandor.releaseSurface = () => {
    surfaceTurn++;
    const plot = plotOf("surface-3d");
    const context = plot?.querySelector(".gl-container canvas")?.getContext("webgl");
    if (!context) return;
    Plotly.purge(plot);
    context.getExtension("WEBGL_lose_context")?.loseContext();
  };

  jandor.pick = (click) => {
    if (click) moveTo(click.points[0].x, click.points[0].y);
  };

  // Plotly's 3D click fires as the button goes down, so a rotation would move the point.
  let hovered, pressed;
  let tappedAt = 0;
  addEventListener("pointerover", ({ target }) => {
    const plot = target.closest("#surface-3d .js-plotly-plot");
    if (!plot?.on || plot.followsHover === plot._ev) return;
    plot.followsHover = plot._ev;
    plot.on("plotly_hover", ({ points }) => (hovered = points[0]));
    plot.on("plotly_click", ({ points }) => Date.now() - tappedAt < 2000 && moveTo(points[0].x, points[0].y));
    plot.on("plotly_unhover", () => (hovered = null));
  });
  addEventListener("pointerdown", (event) => {
    pressed = event.target.closest("#surface-3d") && event;
    tappedAt = 0;
  }, true);
  addEventListener("pointerup", (event) => {
    if (!pressed || Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) >= 5) return;
    // A tap has no hover, and Plotly's click follows it. A quick click comes a frame before its hover.
    if (event.pointerType === "touch") tappedAt = Date.now();
    else requestAnimationFrame(() => requestAnimationFrame(() => hovered && moveTo(hovered.x, hovered.y)));
  }, true);

  jandor.rotated = (change) => {
    const eye = change?.["scene.camera"]?.eye;
    if (eye) jandor.set({ camera: [eye.x, eye.y, eye.z].map((value) => value.toFixed(3)).join() });
  };

  function showWindow(ranges) {
    const ends = ranges.flatMap(([low, high]) => {
      const width = clamp(high - low, NARROWEST, 1);
      const start = clamp(low, 0, 1 - width);
      const places = 2 - Math.floor(Math.log10(width));
      return [start, start + width].map((end) => Number(end.toFixed(places)));
    });
    jandor.set({ window: ends.join() === "0,1,0,1" ? "" : ends.join() });
  }

  jandor.zoomed = (change) => {
    if (change?.["xaxis.autorange"]) return showWindow([[0, 1], [0, 1]]);
    if (!Object.keys(change ?? {}).some((key) => key.includes("axis.range"))) return;
    const { xaxis, yaxis } = plotOf("contour").layout;
    showWindow([xaxis.range, yaxis.range]);
  };

  addEventListener("click", ({ target }) => {
    if (!target.dataset.zoom) return;
    const ends = currentWindow();
    showWindow(point.map((centre, axis) => {
      const reach = Math.min(((ends[2 * axis + 1] - ends[2 * axis]) * target.dataset.zoom) / 2, 0.5);
      return [centre - reach, centre + reach];
    }));
  });

  addEventListener("keydown", (event) => {
    const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!move || event.target.id !== "contour-keys") return;
    event.preventDefault();
    const ends = currentWindow();
    point = point.map((value, axis) => {
      const step = 10 ** Math.round(Math.log10((ends[2 * axis + 1] - ends[2 * axis]) / 100));
      return clamp(Number((value + move[axis] * step * (event.shiftKey ? 10 : 1)).toFixed(14)), 0, 1);
    });
    moveTo(...point);
  });
})();
