export interface Page {
  /** The page is made of `NAME/NAME.html`, `NAME/NAME.css` and `NAME/NAME.ts`. */
  readonly name: string;
  /** Where it goes under `/www`. */
  readonly file: string;
  readonly title?: string;
  /** Its address, if it has one. */
  readonly path?: string;
}

/** Every page of the site. */
export const PAGES: readonly Page[] = [
  { name: "home", file: "index.html", path: "/" },
  { name: "history", file: "history.html", title: "History", path: "/history" },
  { name: "guestbook", file: "guestbook.html", title: "Guestbook", path: "/guestbook" },
  { name: "console", file: "console.html", title: "Console", path: "/console" },
  { name: "not-found", file: "404.html", title: "Not found" },
];
