// The Method page's code: one language at a time, and a button that copies it.
addEventListener("click", async ({ target }) => {
  const box = target.closest(".listings");
  if (target.dataset.listing) {
    for (const tab of box.querySelectorAll("[data-listing]")) tab.ariaPressed = tab === target;
    for (const listing of box.querySelectorAll(".listing")) listing.hidden = listing.dataset.language !== target.dataset.listing;
  }
  if (!target.matches(".copy-code")) return;
  const code = box.querySelector(".listing:not([hidden]) code");
  let copied = await navigator.clipboard?.writeText(code.textContent).then(() => true, () => false);
  if (!copied) {
    // Only https and localhost are offered the clipboard. If this fails too, the code stays selected.
    getSelection().selectAllChildren(code);
    copied = document.execCommand("copy");
  }
  target.textContent = copied ? "Copied" : "Press Ctrl+C";
  setTimeout(() => (target.textContent = "Copy"), 2500);
});
