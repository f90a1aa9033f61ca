// A long formula's link holds its fields after a #, and opens in place as a step of the history does.
addEventListener("click", (event) => {
  const link = event.target.closest("#standings tbody tr")?.querySelector("a");
  if (!link?.hash || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.stopPropagation();
  if (getSelection().type === "Range" && !link.contains(event.target)) return; // copying a number
  event.preventDefault();
  history.pushState(null, "", link.href);
  dispatchEvent(new PopStateEvent("popstate"));
}, true);
