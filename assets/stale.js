// Dims the results that do not answer the inputs on screen, and says why.
// A page declares its own reasons (components/page.py). requests.js adds the slow and the failed requests.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const LOOK_MS = 100;
  const TYPING_MS = 1200; // half a formula is no mistake yet
  let page = { results: "#page", outdated: [] };
  let standing = [];
  let typedAt = 0;
  let timer;

  /** Looks at the page shortly. Until then it goes unobserved, so drawing a plot costs nothing more. */
  jandor.checkResults = () => {
    changes.disconnect();
    timer ??= setTimeout(look, LOOK_MS);
  };
  const changes = new MutationObserver(jandor.checkResults);

  function look() {
    timer = undefined;
    changes.observe(document.getElementById("page"), { subtree: true, childList: true, characterData: true, attributeFilter: ["hidden", "data-state"] });
    const found = [...page.outdated.filter(({ when }) => document.querySelector(when)), ...jandor.unanswered()];
    const midway = Date.now() - typedAt < TYPING_MS || jandor.isHeld();
    standing = found.filter((reason) => !midway || reason.failed || standing.some(({ why }) => why === reason.why));
    if (standing.length < found.length) jandor.checkResults();
    show(standing);
  }

  function show(reasons) {
    const parts = reasons.map(({ results }) => results ?? page.results).filter(Boolean);
    const dimmed = new Set(parts.length ? document.querySelectorAll(parts.join()) : []);
    for (const part of [...document.querySelectorAll("[data-stale]"), ...dimmed]) part.toggleAttribute("data-stale", dimmed.has(part));
    const failure = reasons.find(({ failed }) => failed);
    say("failure", failure?.why);
    say("outdated", !failure && reasons[0]?.why);
    document.body.classList.toggle("has-stale", dimmed.size > 0);
  }

  function say(id, text) {
    const line = document.getElementById(id);
    if (line.textContent !== (text || "")) line.textContent = text || "";
  }

  addEventListener("input", ({ target }) => target.matches("textarea, input:not([type=file])") && (typedAt = Date.now()), true);

  addEventListener("pageopen", ({ detail }) => {
    page = detail;
    typedAt = 0;
    jandor.checkResults();
  });
})();
