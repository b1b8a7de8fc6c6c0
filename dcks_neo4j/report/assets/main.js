// Shows the overview or one group, as the address says, so that links and the back button work.

async function browseGroups(overview) {
  for (const section of plainSections) section.remove();
  const catalogue = catalogueOf(await dataIn(document.querySelector("#catalogue")));
  const listed = buildOverview(overview, catalogue);
  const stage = tag("div", { id: "stage" });
  overview.after(stage);
  const title = document.title;
  const addressed = () => catalogue.groups.find((group) => addressOf(group) === location.hash);
  // `wanted` is the name that the last link was about. `left` is where the reader left the overview.
  let [erase, wanted, left] = [null, null, null];

  async function follow() {
    const group = addressed();
    const section = group && (await sectionAt(group.place));
    if (group !== addressed()) return;
    if (group && !erase) left = { top: scrollY, mapTop: overview.querySelector(".map")?.scrollTop, focus: document.activeElement };
    erase?.();
    erase = null;
    document.body.classList.toggle("open", Boolean(group));
    document.title = group ? `Group ${group.rank}: ${title}` : title;
    if (group) open(group, section);
    else close();
    wanted = null;
  }

  function open(group, section) {
    stage.replaceChildren(groupNavigation(group, listed()), section);
    addNeighbours(section, catalogue, group);
    // The address names the section, so with an id the browser would scroll past the navigation.
    section.removeAttribute("id");
    scrollTo(0, 0);
    erase = animateGroup(section, catalogue.names[wanted]);
    filled(section.querySelector("h2"), { tabindex: -1 }, []).focus({ preventScroll: true });
  }

  function close() {
    stage.replaceChildren();
    const missing = location.hash.match(/^#group-(\d+)$/);
    overview.querySelector(".missing")?.remove();
    if (missing) overview.prepend(tag("p", { class: "note missing" }, `This report has no group ${missing[1]}.`));
    if (!left) return;
    left.focus.focus({ preventScroll: true });
    overview.querySelector(".map")?.scrollTo(0, left.mapTop);
    scrollTo(0, left.top);
  }

  history.scrollRestoration = "manual";
  addEventListener("hashchange", follow);
  addEventListener("click", ({ target }) => (wanted = target.closest("[data-name]")?.dataset.name), true);
  addEventListener("keydown", (event) => {
    if (event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey) return;
    const link = { Escape: "nav a", p: "[rel=prev]", n: "[rel=next]" }[event.key];
    if (link) stage.querySelector(link)?.click();
    if (event.key === "/" && !erase) {
      event.preventDefault();
      overview.querySelector("input").focus();
    }
  });
  await follow();
}

const overviewHolder = document.querySelector("#overview");
if (overviewHolder) browseGroups(overviewHolder);
else animateGroup(plainSections[0]);
