import { describeInBrowser } from "../support/browser.ts";
import { testCards } from "./panel-cards.ts";
import { testPages } from "./panel-pages.ts";
import { useThings } from "./use-things.ts";

describeInBrowser("things in the panel", () => {
  const things = useThings();
  testPages(things);
  testCards(things);
});
