// What opens over the page: the explanation of a term, and a card's menu.
(() => {
  const EDGE = 8;
  const tip = Object.assign(document.createElement("div"), { id: "explanation", role: "tooltip" });
  let explained = null;
  let leaving;

  function explain(term) {
    clearTimeout(leaving);
    explained?.removeAttribute("aria-describedby");
    explained = term;
    if (!term?.isConnected) return tip.remove();
    tip.textContent = term.dataset.explanation;
    document.body.append(tip);
    term.setAttribute("aria-describedby", tip.id);
    const { left, top, bottom } = term.getBoundingClientRect();
    const fitsBelow = bottom + tip.offsetHeight + EDGE < innerHeight;
    tip.style.left = `${Math.max(EDGE, Math.min(left, document.documentElement.clientWidth - tip.offsetWidth - EDGE))}px`;
    tip.style.top = `${fitsBelow ? bottom + 6 : top - tip.offsetHeight - 6}px`;
  }

  addEventListener("pointerover", ({ target, pointerType, buttons }) => {
    if (pointerType === "touch" || buttons) return;
    clearTimeout(leaving);
    if (target.matches(".term")) explain(target);
    // The pause lets the pointer cross to the explanation, to select its text.
    else if (explained && target !== tip && !explained.matches(":focus-visible")) leaving = setTimeout(explain, 150, null);
  });
  addEventListener("focusin", ({ target }) => explain(target.closest(".term")));
  addEventListener("scroll", () => explained && explain(explained), true);
  addEventListener("popstate", () => explain(null));

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu[open]")) {
      if (menu.contains(except)) continue;
      if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
      menu.open = false;
    }
  }

  addEventListener("pointerdown", ({ target }) => {
    if (target !== tip) explain(target.closest(".term"));
    closeMenus(target);
  }, true);
  addEventListener("focusin", ({ target }) => closeMenus(target));

  addEventListener("click", (event) => {
    const { target } = event;
    if (target.matches(".term")) event.preventDefault(); // in a label, it would hand the focus on
    if (target.matches(".menu-option")) target.ariaChecked = target.ariaChecked !== "true";
    if (target.closest(".menu-item")) closeMenus(null);
  });

  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    explain(null);
    closeMenus(null);
  });
})();
