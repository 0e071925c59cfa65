import { render, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { resumeRestore } from "./backups/restore.ts";
import { type ChipInfo, useChipInfo } from "./kit/chip.ts";
import { Dialog } from "./kit/dialog.tsx";
import { ignoreSecondClick } from "./kit/double-click.ts";
import type { Loaded } from "./kit/loading.tsx";
import { dismissOutcome, TaskBar } from "./kit/tasks.tsx";
import { SECTIONS, type Section } from "./sections.ts";

function readAddress(): { section: Section; rest: string } {
  const [, id, rest = ""] = /^#([^/]*)(.*)/.exec(location.hash) ?? [];
  const section = SECTIONS.find((candidate) => candidate.id === id) ?? SECTIONS[0];
  try {
    return { section, rest: decodeURIComponent(rest) };
  } catch {
    return { section, rest: "" };
  }
}

function Masthead({ current, info }: { current: Section; info: Loaded<ChipInfo> }): VNode {
  const { data, error } = info;
  return (
    <header class="masthead" data-connection={error ? "unreachable" : data && "live"}>
      <a class="brand" href="/">
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M9 1v4m6-4v4M9 19v4m6-4v4M1 9h4m-4 6h4m14-6h4m-4 6h4M9.5 9.5h.01" />
          <rect x="5" y="5" width="14" height="14" rx="2" />
        </svg>
        <span>{data?.hostname ?? "chipsite"}</span>
      </a>
      <p class="connection">
        <span>{error ? "No answer" : data ? "Admin" : "Connecting"}</span>
        <span class="dot" />
      </p>
      <nav aria-label="Sections">
        {SECTIONS.map((section) => {
          const waiting = (data && section.waiting?.(data)) || 0;
          return (
            <a
              key={section.id}
              href={`#${section.id}`}
              aria-current={section === current ? "page" : undefined}
            >
              {section.title}
              {waiting > 0 && (
                <span class="count">
                  {waiting}
                  <span class="unseen"> waiting</span>
                </span>
              )}
            </a>
          );
        })}
      </nav>
    </header>
  );
}

function Panel(): VNode {
  const [{ section, rest }, setAddress] = useState(readAddress);
  const info = useChipInfo();
  const heading = useRef<HTMLHeadingElement>(null);

  useEffect(() => {
    const follow = (): void => {
      setAddress(readAddress());
      dismissOutcome();
      heading.current?.focus();
    };
    addEventListener("hashchange", follow);
    setAddress(readAddress());
    return () => removeEventListener("hashchange", follow);
  }, []);
  useEffect(() => {
    document.title = `${section.title} · Admin · chipsite`;
  }, [section]);

  return (
    <>
      <Masthead current={section} info={info} />
      <main>
        <h1 ref={heading} tabIndex={-1}>
          {section.title}
        </h1>
        <section.View info={info} rest={rest} />
      </main>
      <TaskBar />
      <Dialog />
    </>
  );
}

addEventListener("click", ignoreSecondClick, { capture: true });
render(<Panel />, document.body);
void resumeRestore();
