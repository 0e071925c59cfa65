export interface Page {
  /** The page is made of `NAME/NAME.html`, `NAME/NAME.css` and `NAME/NAME.ts`. */
  readonly name: string;
  /** Where it goes under `/www`. */
  readonly file: string;
  /** In place of `NAME/NAME.css`. */
  readonly stylesheet?: string;
  readonly title?: string;
  /** Its address, if it has one. */
  readonly path?: string;
}

export const SIMPLE_STYLESHEET = "styles/simple.css";

/** Every page of the site. */
export const PAGES: readonly Page[] = [
  { name: "home", file: "index.html", path: "/" },
  { name: "history", file: "history.html", title: "History", path: "/history" },
  { name: "guestbook", file: "guestbook.html", title: "Guestbook", path: "/guestbook" },
  {
    name: "console",
    file: "console.html",
    title: "Console",
    path: "/console",
    stylesheet: SIMPLE_STYLESHEET,
  },
  { name: "not-found", file: "404.html", title: "Not found", stylesheet: SIMPLE_STYLESHEET },
];
