import type { ResponseHead } from "#shared/messages";
import { freshForMs } from "../../common/cache/policy.ts";
import { visitorOf } from "../../common/internal-headers.ts";
import { LinkError } from "../../common/link-error.ts";
import type { RateLimiter } from "../../common/rate-limiter.ts";

const MAX_GENERATED_PATHS = 256;
const HAS_EXTENSION = /^[^?]*\.\w+$/;

function isFile({ headers }: ResponseHead): boolean {
  return headers["accept-ranges"] === "bytes";
}

/**
 * Charges an address for posts, and for answers that the chip has to work out. Only its answer shows for
 * certain that a URL is a file, so the charge is a guess that is put right afterwards.
 */
export class WorkLimit {
  readonly #limiter: RateLimiter;
  /** Those that look like files, and are not. Oldest first. */
  readonly #generated = new Set<string>();

  constructor(limiter: RateLimiter) {
    this.#limiter = limiter;
  }

  /** Runs `ask`, or throws `RateLimitError`. `known` is the head of the edge's copy. */
  async spend<Result extends { readonly content: { readonly head: ResponseHead } }>(
    request: Request,
    key: string,
    known: ResponseHead | undefined,
    ask: () => Promise<Result>,
  ): Promise<Result> {
    // Renewing a copy costs the chip the same, however many visitors there are.
    if (known && (isFile(known) || freshForMs(known.headers) > 0)) return ask();
    const { address } = visitorOf(request);
    const isPost = request.method === "POST";
    const seemsFile = !isPost && !known && HAS_EXTENSION.test(key) && !this.#generated.has(key);
    if (!seemsFile) this.#limiter.require(address);
    try {
      const result = await ask();
      const { head } = result.content;
      if (isPost) return result;
      if (isFile(head)) {
        this.#generated.delete(key);
        if (!seemsFile) this.#limiter.refund(address);
      } else if (seemsFile && head.status < 300) this.#noteGenerated(key, address);
      // Finding nothing, or a redirect, is no work, and a page may ask every time for what this board lacks.
      else if (!seemsFile && (head.status === 404 || head.headers.location)) this.#limiter.refund(address);
      return result;
    } catch (error) {
      if (!seemsFile && error instanceof LinkError && error.kind === "offline") this.#limiter.refund(address);
      throw error;
    }
  }

  #noteGenerated(key: string, address: string): void {
    this.#limiter.charge(address);
    const [oldest = key] = this.#generated.add(key);
    if (this.#generated.size > MAX_GENERATED_PATHS) this.#generated.delete(oldest);
  }
}
