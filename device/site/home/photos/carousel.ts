import type { Bundled } from "../../common/bundled.ts";
import { element, quietButton, setText, whenInView } from "../../common/dom.ts";
import desk from "./desk.svg";
import night from "./night.svg";
import shelf from "./shelf.svg";

interface Photo {
  readonly url: string;
  readonly caption: string;
}

/** Shown until the owner puts photos on the card. */
const DRAWINGS: readonly Photo[] = [
  { url: shelf, caption: "A drawing: the whole data centre" },
  { url: desk, caption: "A drawing: four wires and two sensors" },
  { url: night, caption: "A drawing: still up, in case you call" },
];

/** Each image is fetched only when it is scrolled to, since the chip may have to send it. */
function slide({ url, caption }: Photo): HTMLElement {
  const frame = element("div", { class: "slide" });
  whenInView(frame, () => {
    const image = element("img", { src: url, alt: caption || "A photo" });
    image.addEventListener("error", () => image.replaceWith("This picture could not be loaded."));
    frame.append(image);
  });
  return frame;
}

/** Swipes, scrolls and takes the arrow keys. It never moves by itself. */
export async function makeCarousel(data: Bundled): Promise<HTMLElement> {
  const owned = await data.json<Photo[]>("/photos.json");
  const photos = owned.length > 0 ? owned : DRAWINGS;
  const slides = photos.map(slide);
  const track = element(
    "div",
    { class: "track", tabindex: "0", role: "group", "aria-label": "Pictures" },
    ...slides,
  );
  const caption = element("span", { class: "caption", "aria-live": "polite" });
  const position = element("span", { class: "label" });
  let current = 0;

  const describe = (): void => {
    setText(caption, photos[current]?.caption ?? "");
    setText(position, `${current + 1}/${photos.length}`);
  };
  track.addEventListener("scroll", () => {
    current =
      Math.round((track.scrollLeft / (track.scrollWidth - track.clientWidth)) * (photos.length - 1)) || 0;
    describe();
  });
  const stepButton = (arrow: string, name: string, step: number): HTMLElement => {
    const button = quietButton(arrow, () => {
      const next = (current + step + photos.length) % photos.length;
      // Gliding round to the other end would pass, and so fetch, every picture.
      const behavior = next === current + step ? "auto" : "instant";
      track.scrollTo({ left: slides[next]?.offsetLeft, behavior });
    });
    button.setAttribute("aria-label", name);
    return button;
  };

  describe();
  const controls = [position, stepButton("←", "Previous picture", -1), stepButton("→", "Next picture", 1)];
  return element(
    "figure",
    {},
    track,
    element("figcaption", {}, caption, ...(photos.length > 1 ? controls : [])),
  );
}
