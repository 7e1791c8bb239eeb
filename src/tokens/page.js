/** @type {Element[]} */
let marked = [];

/**
 * Pointing at a child of one element marks it and the child of the other that has the same index.
 * @param {HTMLElement} from
 * @param {HTMLElement} to
 */
function link(from, to) {
  const partners = new Map(Array.from(from.children, (child, index) => [child, to.children[index]]));
  from.addEventListener("pointerover", ({ target }) => {
    const own = target instanceof Element ? target.closest("tr, span") : null;
    const partner = own && partners.get(own);
    marked.forEach((element) => element.classList.remove("marked"));
    marked = own && partner ? [own, partner] : [];
    marked.forEach((element) => element.classList.add("marked"));
    partner?.scrollIntoView({ block: "nearest" });
  });
}

const source = document.getElementById("source");
const rows = document.getElementById("rows");
if (source && rows) {
  link(rows, source);
  link(source, rows);
}
