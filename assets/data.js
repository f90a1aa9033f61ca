// Your data: the list of columns with the user's corrections, the requests to rank, and the downloads.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const ROLES = { event: "yes/no", weight: "weight", "left out": "left out" };
  const MEANINGS = { yes: "yes", no: "no", missing: "missing" };
  let reading = null;
  let choices = null;
  let latestFile; // the one that was last sent to be ranked
  const operatorsAt = new Map(); // the saved ANDs at the time of each request

  const stored = (id) => window.dash_component_api.getLayout(id).props.data;
  const savedAnds = () => JSON.stringify(stored("saved")?.operators?.filter?.((op) => op?.connective === "and") ?? []);

  // Columns go by their places. `file` ties the choices to the file on which they were made.
  const noChoices = (file) => ({ file, meanings: {}, leftOut: [], weights: null });
  const applied = () => reading.request.choices ?? noChoices(reading.request.file);

  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children.filter(Boolean));
    return node;
  }

  function picker(titles, value, ariaLabel, onChoice) {
    const options = Object.entries(titles).map(([key, title]) => new Option(title, key, key === value, key === value));
    return element("select", { ariaLabel, onchange: ({ target }) => onChoice(target.value) }, ...options);
  }

  /** The column as it stands after the changes that are not yet ranked. */
  function edited(column) {
    const { place } = column;
    const given = new Map(choices.meanings[place]);
    const values = column.values.map(([text, rows, meaning]) => [text, rows, given.get(text) ?? meaning]);
    const state = ({ meanings, leftOut, weights }) => JSON.stringify([meanings[place], leftOut.includes(place), weights === place]);
    const changed = state(choices) !== state(applied()) || (column.role === "weight" && choices.weights !== applied().weights);
    if (!changed) return { ...column, values };
    const role = choices.weights === place ? "weight" : given.size && !choices.leftOut.includes(place) ? "event" : "left out";
    const open = role === "event" && values.some(([, , meaning]) => !meaning);
    return { ...column, values, role, why: open ? "say what each value means" : "" };
  }

  function setRole({ place, role: before, values }, role) {
    choices.leftOut = choices.leftOut.filter((other) => other !== place).concat(role === "left out" ? [place] : []);
    if (role === "weight") choices.weights = place;
    else if (before === "weight") choices.weights = false;
    if (role === "event") choices.meanings[place] = values.map(([text, , meaning]) => [text, meaning]);
    else if (role === "weight") delete choices.meanings[place];
  }

  function setMeanings(column, meanings) {
    const now = edited(column);
    setRole({ ...now, values: now.values.map(([text, rows, meaning]) => [text, rows, meanings.get(text) ?? meaning]) }, "event");
  }

  function rowOf(column) {
    const { name, role, why, values, more } = edited(column);
    const change = (edit) => (value) => {
      edit(value);
      refresh(column);
    };
    const chips = values.map(([text, rows, meaning]) => {
      const choose = change((chosen) => setMeanings(column, new Map([[text, chosen]])));
      const fixed = more || role === "weight";
      return element(
        "li",
        { className: fixed ? "" : `means-${meaning || "nothing"}` },
        element(text ? "span" : "i", { className: "value", title: text }, text || "empty"),
        element("small", {}, `×${rows.toLocaleString("en")}`),
        !fixed && picker(meaning ? MEANINGS : { "": "?", ...MEANINGS }, meaning, `What “${text}” means in ${name}`, choose),
      );
    });
    const roles = Object.fromEntries(Object.entries(ROLES).filter(([key]) => key !== "event" || !more || column.role === "event"));
    return element(
      "li",
      { className: `column ${role.replace(" ", "-")}`, id: `column-${column.place}` },
      element("span", { className: "name" }, name),
      picker(roles, role, `How ${name} is read`, change((chosen) => setRole(edited(column), chosen))),
      element("ul", { className: "values" }, ...chips, more && element("li", { className: "hint" }, `and ${more}`)),
      why && element("small", { className: "why" }, why),
    );
  }

  function suggestionOf({ about, action, places, weights, ...values }) {
    const accept = (yes, no) => () => {
      const meanings = Object.entries({ yes, no, missing: values.missing }).flatMap(([meaning, texts]) => texts.map((text) => [text.toLowerCase(), meaning]));
      const folded = new Map(meanings);
      for (const column of reading.columns.filter(({ place }) => places.includes(place))) {
        if (weights) setRole(column, "weight");
        else setMeanings(column, { get: (text) => folded.get(text.toLowerCase()) });
      }
      refresh();
      rankAgain();
    };
    const button = (label, onclick) => element("button", { className: "button", onclick }, label);
    const reversed = values.yes.length && button("The other way round", accept(values.no, values.yes));
    return element("li", {}, element("span", {}, about), button(action, accept(values.yes, values.no)), reversed);
  }

  /** Draws the list again, or only the rows that a change to `column` can touch. */
  function refresh(column) {
    const list = document.getElementById("data-columns");
    if (!list) return;
    if (column) {
      const controls = (place) => [...list.querySelectorAll(`#column-${place} select`)];
      const focus = controls(column.place).indexOf(document.activeElement);
      const weights = [...list.querySelectorAll(".weight")].map(({ id }) => id);
      for (const each of reading.columns) {
        const id = `column-${each.place}`;
        if (each === column || weights.includes(id)) document.getElementById(id).replaceWith(rowOf(each));
      }
      controls(column.place)[focus]?.focus();
    } else {
      list.replaceChildren(
        element("ul", { className: "suggestions" }, ...reading.suggestions.map(suggestionOf)),
        element("ul", {}, ...reading.columns.map(rowOf)),
      );
    }
    const differs = (other) => JSON.stringify(choices) !== JSON.stringify(other);
    list.toggleAttribute("data-unranked", differs(applied()));
    list.toggleAttribute("data-corrected", differs(noChoices(choices.file)));
    dash.set_props("data-choices", { data: structuredClone(choices) });
    markOutdated();
  }

  // components/pages/data.py dims the results by these marks.
  function markOutdated() {
    const list = document.getElementById("data-columns");
    if (!list || !reading) return;
    const floor = document.getElementById("floor").value.replace("−", "-").replace(",", ".");
    list.toggleAttribute("data-other-file", reading.request.file !== latestFile);
    list.toggleAttribute("data-other-floor", Number(floor) !== (reading.floor ?? 0));
    list.toggleAttribute("data-other-operators", operatorsAt.get(reading.request.at) !== savedAnds());
    jandor.checkResults();
  }
  addEventListener("fieldschange", markOutdated);

  // After the store has taken the choices.
  const rankAgain = () => setTimeout(() => document.getElementById("data-start").click());

  jandor.showReading = (data, kept) => {
    if (!(reading = data)) return;
    choices = structuredClone(kept?.file === data.request.file ? kept : applied());
    refresh();
  };
  // Back from another page, the stores hold what was kept.
  addEventListener("pageopen", () => document.getElementById("data-columns") && jandor.showReading(stored("data-reading"), stored("data-choices")));

  addEventListener("click", ({ target }) => {
    if (target.dataset.pair) {
      jandor.set({ pair: target.dataset.pair });
      document.getElementById("pair-about").scrollIntoView({ block: "nearest", behavior: "smooth" });
    }
    if (target.id === "reading-apply") rankAgain();
    if (target.id === "reading-reset") {
      const before = applied();
      choices = noChoices(choices.file);
      refresh();
      if (JSON.stringify(before) !== JSON.stringify(choices)) rankAgain();
    }
  });

  jandor.requestTable = (contents, exampleClicks, againClicks, source, last, chosen) => {
    const cause = dash.callback_context.triggered_id ?? "source";
    const example = cause === "example" || (cause !== "upload" && Boolean(source));
    // A link or Back can bring the example back, but not a file.
    if (cause === "upload" ? !contents : cause === "source" && (!example || last?.example)) return dash.no_update;
    if (example !== Boolean(source)) jandor.set({ source: example ? "example" : "" });
    if (example && contents) dash.set_props("upload", { contents: null });
    const at = Date.now();
    const file = cause === "data-start" && last?.example === example ? last.file : at;
    latestFile = file;
    operatorsAt.set(at, savedAnds());
    markOutdated();
    return { example, at, file, choices: chosen?.file === file ? chosen : null };
  };

  jandor.requestPairs = (clicks, retries, shown, last) => {
    if (!shown || !(clicks || retries)) return dash.no_update;
    if (shown.request.example || shown.request.file === last?.file) return { ...shown.request, at: Date.now() };
    dash.set_props("notice", { children: "These results are of an earlier file. Choose it again to download its pairs." });
    return dash.no_update;
  };

  jandor.savePairs = (file) => {
    if (!file) return;
    const { head, names, values } = file;
    const pairs = values.flatMap(([i, j, rows, a, b, both]) => [[i, j, rows, a, b, both], [j, i, rows, b, a, both]]);
    pairs.sort((one, other) => one[0] - other[0] || one[1] - other[1]);
    const lines = [head, ...pairs.map(([i, j, ...numbers]) => [names[i], names[j], ...numbers])];
    jandor.saveText("data-pairs.csv", lines.map((line) => `${line}\n`).join(""));
    dash.set_props("pairs-file", { data: null });
  };

  jandor.saveRanking = (clicks, text) => {
    if (clicks && text) jandor.saveText("data-ranking.csv", text);
  };
})();
