// On an item's page, puts each model's drawing and constraints in place of its still picture.
// They come from the model's own page, since the item's is cached and a verdict must not be.

/**
 * Several models may be on one page, whose ids and outline they must fit.
 * @param {Element} model
 * @param {string} prefix
 */
function fit(model, prefix) {
  for (const element of model.querySelectorAll("[id]")) element.id = prefix + element.id;
  for (const path of model.querySelectorAll('[fill^="url(#"]')) {
    path.setAttribute("fill", path.getAttribute("fill")?.replace("#", `#${prefix}`) ?? "");
  }
  for (const heading of model.querySelectorAll("h2, h3")) {
    const lower = document.createElement(heading.matches("h2") ? "h3" : "h4");
    lower.append(...heading.childNodes);
    heading.replaceWith(lower);
  }
}

/**
 * What a model links to may be marked more strictly than the item. The page's banners then say so.
 * @param {Element} model
 * @param {Element | null} marking The banner of the model's page.
 */
function mark(model, marking) {
  const words = marking?.textContent;
  if (!marking?.matches(".restricted") || !words) return;
  if (words === document.getElementById("marking")?.textContent) return;
  marking.removeAttribute("id");
  model.prepend(marking);
  for (const banner of document.querySelectorAll("#marking, footer.marking-banner")) {
    const more = ` · Geometry: ${words}`;
    if (!banner.textContent?.includes(more)) banner.append(more);
    banner.classList.add("restricted");
  }
}

/**
 * @param {Element} picture
 * @param {number} position
 */
async function replace(picture, position) {
  const item = picture.parentElement;
  const link = item?.querySelector("a");
  if (!item || !link) return;
  const text = await fetch(link.href).then(
    (response) => response.text(),
    () => "",
  );
  const page = new DOMParser().parseFromString(text, "text/html");
  const model = document.createElement("div");
  const beside = page.querySelector(".geometry > .beside");
  if (beside) {
    model.className = "geometry";
    model.append(...page.querySelectorAll(".geometry > .notice"), beside);
    fit(model, `model${position + 1}-`);
  } else {
    model.className = "notice error";
    model.append(`The model cannot be shown just now. ${page.querySelector("main .error")?.textContent ?? ""}`);
  }
  mark(model, page.getElementById("marking"));
  picture.remove();
  item.classList.add("shown");
  item.append(model);
  model.dispatchEvent(new Event("model-shown", { bubbles: true }));
}

await Promise.all(Array.from(document.querySelectorAll("#geometry .models img"), replace));

export {};
