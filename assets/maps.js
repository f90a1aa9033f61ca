// The contour, and the window of the square that it shows.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const NARROWEST = 1e-9;
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  /** The Plotly element of the graph `id`. */
  jandor.plot = (id) => document.querySelector(`#${id} .js-plotly-plot`);

  /** The ranges of a and of b. */
  jandor.mapWindow = () => {
    const ends = (jandor.field("window") || "0,1,0,1").split(",").map(Number);
    return [ends.slice(0, 2), ends.slice(2)];
  };

  jandor.drawMaps = (figures) => {
    if (!figures) return dash.no_update;
    jandor.drawSurface(figures.surface);
    followContour();
    return figures.contour;
  };

  // The handle keeps its place through every drawing and resizing. Plotly may still be loading.
  function followContour() {
    const plot = jandor.plot("contour");
    if (!plot?.on) return document.getElementById("contour-keys") && setTimeout(followContour, 50);
    plot.removeListener("plotly_afterplot", jandor.placeHandle);
    plot.on("plotly_afterplot", jandor.placeHandle);
    jandor.placeHandle();
  }

  function showWindow(ranges) {
    const ends = ranges.flatMap(([low, high]) => {
      const width = clamp(high - low, NARROWEST, 1);
      const start = clamp(low, 0, 1 - width);
      const places = 2 - Math.floor(Math.log10(width));
      return [start, start + width].map((end) => Number(end.toFixed(places)));
    });
    jandor.set({ window: ends.join() === "0,1,0,1" ? "" : ends.join() });
  }

  const WHOLE = [[0, 1], [0, 1]];

  jandor.zoomed = (change) => {
    if (change?.["xaxis.autorange"]) return showWindow(WHOLE);
    if (!Object.keys(change ?? {}).some((key) => key.includes("axis.range"))) return;
    const { xaxis, yaxis } = jandor.plot("contour").layout;
    showWindow([xaxis.range, yaxis.range]);
  };

  // The first click of a double click brings the handle under the pointer, which hides the second from Plotly.
  addEventListener("mouseup", ({ target, detail }) => detail === 2 && target.id === "handle" && showWindow(WHOLE));

  addEventListener("click", ({ target }) => {
    if (!target.dataset.zoom) return;
    showWindow(jandor.mapWindow().map(([low, high], axis) => {
      const reach = Math.min(((high - low) * target.dataset.zoom) / 2, 0.5);
      return [jandor.point()[axis] - reach, jandor.point()[axis] + reach];
    }));
  });
})();
