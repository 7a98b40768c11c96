// A document's pages: adding, reordering, removing, turning and cropping them.

import { call } from "./api.js";
import { nameOf } from "./documents.js";
import { byId, confirmed, element, guarded, iconButton, withProgress } from "./dom.js";
import { askForCorners } from "./crop.js";
import { closePage } from "./editor.js";
import { say } from "./language.js";
import { reload, turnTo } from "./result.js";
import { current, shown } from "./shown.js";

const dialog = byId("arranging");
const pathOf = ([scan, number]) => `scans/${scan}/pages/${number}`;
let changes = 0; // in each thumbnail's address, since a page that is read again keeps its path

function showPages(focusId) {
  byId("add-page").href = `#/add/${shown.document.id}`;
  byId("sheets").replaceChildren(...shown.document.pages.map(card));
  if (focusId) (byId(focusId)?.disabled === false ? byId(focusId) : byId("add-page")).focus();
}

function card(page, place, pages) {
  const scan = shown.document.scans.find((each) => each.id === page[0]);
  const button = (action, icon, work, disabled = false) => {
    const id = `${action}-${page.join("-")}`;
    const act = guarded(async () => {
      await work(page, place);
      if (dialog.open) showPages(id);
    });
    return Object.assign(iconButton(icon, say(`arrange.${action}`, { number: place + 1 }), act), {
      id,
      disabled,
    });
  };
  const open = element(
    "button",
    { type: "button", className: "sheet", onclick: guarded(() => turnTo(place).then(() => dialog.close())) },
    element("img", { src: `/api/${pathOf(page)}/thumbnail?${changes}`, alt: "", loading: "lazy" }),
    element("small", {}, say("arrange.page", { number: place + 1, name: nameOf(scan) })),
  );
  return element(
    "li",
    { className: "card" },
    open,
    button("earlier", "back", () => move(place, -1), place === 0),
    button("later", "next", () => move(place, 1), place + 1 === pages.length),
    button("turn", "turn", () => reframe(page, place, () => ({ turn: 270 })), Boolean(scan.form)),
    button("crop", "crop", () => reframe(page, place, () => askForCorners(pathOf(page))), Boolean(scan.form)),
    button("remove", "bin", remove, pages.length === 1),
  );
}

async function move(place, by) {
  const pages = [...shown.document.pages];
  pages.splice(place + by, 0, ...pages.splice(place, 1));
  await call("PUT", `documents/${shown.document.id}/order`, { pages });
  await reload(place + by);
}

async function remove(page, place) {
  if (!(await confirmed(say("arrange.ask_remove", { number: place + 1 })))) return;
  await call("DELETE", pathOf(page));
  await reload();
}

async function reframe(page, place, ask) {
  const isCorrected = (await current()).scans.find((scan) => scan.id === page[0]).corrected;
  if (isCorrected && !(await confirmed(say("arrange.ask_reread"), "discard"))) return;
  const framing = await ask();
  if (!framing) return;
  dialog.inert = true;
  try {
    await withProgress("state.reading", () => call("POST", `${pathOf(page)}/framing`, framing));
  } finally {
    dialog.inert = false;
  }
  changes += 1;
  closePage(); // Its history belongs to the old reading.
  await reload(place);
}

byId("arrange").onclick = guarded(async () => {
  await current();
  showPages();
  dialog.showModal();
});
