// Brings a group's section to life once it is on the page.

// `wanted` is the name of a member or a shared node to select. Returns a function that cleans up.
function animateGroup(section, wanted) {
  const group = groupIn(section);
  const plan = planFor(group);
  const figure = section.querySelector("figure");
  figure.append(tag("figcaption", { class: "caption" }, describePlan(group, plan)));
  const { choose, erase } = draw(figure, plan, (seat) => {
    group.rows.forEach((row, at) => row.classList.toggle("chosen", at === seat && at < group.members.length));
  });
  group.rows.forEach((row, seat) => {
    row.tabIndex = 0;
    row.addEventListener("keydown", ({ key, target }) => key === "Enter" && target === row && row.click());
    row.addEventListener("click", ({ target }) => {
      if (target.closest("a")) return;
      choose(row.classList.contains("chosen") || seat >= group.members.length ? null : seat);
      figure.firstChild.scrollIntoView({ block: "nearest" });
    });
  });
  section.querySelector(".adjacency")?.append(...matrixFigure(group));
  section.querySelector(".copy")?.addEventListener("click", copyQuery);
  const seat = plan.nodes.findIndex(({ name }) => name === wanted);
  if (seat >= 0) choose(seat);
  return erase;
}

function copyQuery({ target }) {
  const query = target.previousElementSibling;
  getSelection().selectAllChildren(query);
  const say = (text) => () => (target.textContent = text);
  const copied = navigator.clipboard?.writeText(query.textContent) ?? Promise.reject();
  copied.then(say("Copied"), say("Selected: now copy it"));
}
