export type Child = Node | string | false | null | undefined;

/** The element with this id, which the page's HTML must have. */
export function byId<Found extends Element = HTMLElement>(id: string, root: ParentNode = document): Found {
  const found = root.querySelector<Found>(`#${id}`);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Makes an element. Strings become text nodes, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, ...children);
  return made;
}

/** Replaces an element's children, leaving out the absent ones. */
export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

/** Leaves equal text alone, which keeps a selection and spares a screen reader the repeat. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function quietButton(label: string, onClick: () => void): HTMLButtonElement {
  const button = element("button", { type: "button", class: "quiet" }, label);
  button.addEventListener("click", onClick);
  return button;
}

/** The value of the checked radio button in a group. */
export function chosen(group: Element): string {
  return group.querySelector<HTMLInputElement>(":checked")?.value ?? "";
}

/** Calls back once, when the element is about to scroll into view. */
export function whenInView(target: Element, callback: () => void): void {
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    callback();
  });
  observer.observe(target);
}

export function prefersStillness(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
