import { createContext, Script } from "node:vm";
import { type BoundPatterns, MAX_TURN_MS } from "./load-app.ts";

/** A repeated group, or three repeats. The others keep V8's fast paths, since a time limit costs a thread. */
const MAY_BACKTRACK = /\)[*+{]|([*+}].*){3}/s;

/** On Node, only a script's time limit can interrupt a match. XS meters its own. */
export const boundPatterns: BoundPatterns = (onHang) => {
  const script = new Script("match()");
  const context = createContext();
  let hasHung = false;
  // Every method of a string that takes a pattern comes down to its `exec`.
  class Bounded extends RegExp {
    override exec(text: string): RegExpExecArray | null {
      context.match = () => super.exec(text);
      try {
        if (!hasHung) return script.runInContext(context, { timeout: MAX_TURN_MS });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
        hasHung = true;
        onHang();
      }
      throw new Error("the chip has been reset");
    }
  }
  return (made) =>
    made instanceof RegExp && MAY_BACKTRACK.test(made.source)
      ? Object.setPrototypeOf(made, Bounded.prototype)
      : made;
};
