import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { getJson, messageOf, Refusal } from "./api.ts";
import { useShared } from "./shared-state.ts";
import { refresh, revision } from "./tasks.tsx";

export interface Loaded<Data> {
  /** The last good answer for this URL. */
  readonly data?: Data | undefined;
  readonly error?: string;
}

/** Reads `url`, again at every `refresh`, and every `intervalMs` while the tab is in view. */
export function useLoaded<Data>(
  url: string,
  read: (url: string) => Promise<Data>,
  intervalMs?: number,
): Loaded<Data> {
  const [state, setState] = useState<Loaded<Data> & { url: string }>({ url });
  const current = useShared(revision);
  useEffect(() => {
    let isWanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const schedule = (): void => {
      if (isWanted && intervalMs)
        timer = setTimeout(() => (document.hidden ? schedule() : load()), intervalMs);
    };
    const load = async (): Promise<void> => {
      try {
        const data = await read(url);
        if (isWanted) setState({ url, data });
      } catch (error) {
        if (isWanted)
          setState((last) => ({
            url,
            data: last.url === url ? last.data : undefined,
            error: messageOf(error),
          }));
        // Asking again with a password that has changed would lock the owner out.
        if (error instanceof Refusal && error.status === 401) return;
      }
      schedule();
    };
    void load();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [url, read, intervalMs, current]);
  return state.url === url ? state : {};
}

export function useJson<Data>(url: string, intervalMs?: number): Loaded<Data> {
  return useLoaded<Data>(url, getJson, intervalMs);
}

interface AwaitProps<Data> {
  readonly loaded: Loaded<Data>;
  readonly children: (data: Data) => ComponentChildren;
}

/** Shows its child once there is data, and until then the wait or the reason. */
export function Await<Data>({ loaded: { data, error }, children }: AwaitProps<Data>): VNode {
  const retry = (
    <button type="button" class="quiet" onClick={refresh}>
      Try again
    </button>
  );
  if (data === undefined) {
    return (
      <div class="notice">
        <p>{error ?? "Asking the chip…"}</p>
        {error && retry}
      </div>
    );
  }
  return (
    <>
      {error && (
        <p class="callout">
          {error} This is what it said last. {retry}
        </p>
      )}
      {children(data)}
    </>
  );
}
