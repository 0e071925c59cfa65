import type { ComponentChildren, VNode } from "preact";
import { Chapter } from "../kit/layout.tsx";
import { Card } from "./card.tsx";
import { groupBy, type Thing } from "./model.ts";
import { SettingsForm } from "./settings-form.tsx";

function Untitled({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <section class="untitled">
      <h2 class="unseen">{title}</h2>
      {children}
    </section>
  );
}

/** One of the owner's pages. In each group the settings make a form, and every other thing, or logged setting, a card. */
export function Page({ title, things }: { title: string; things: readonly Thing[] }): VNode {
  const groups = groupBy(things, ({ declaration }) => declaration.group?.trim() || title);
  return (
    <>
      {[...groups].map(([name, members]) => {
        const settings = members.filter(({ kind }) => kind === "setting");
        const others = members.filter(({ kind, declaration }) => kind !== "setting" || declaration.log);
        // The page's own name is on its tab already.
        const Group = name === title ? Untitled : Chapter;
        return (
          <Group key={name} title={name}>
            {others.length > 0 && (
              <div class="cards">
                {others.map((thing) => (
                  <Card key={`${thing.id} ${thing.kind}`} thing={thing} />
                ))}
              </div>
            )}
            {settings.length > 0 && <SettingsForm settings={settings} />}
          </Group>
        );
      })}
    </>
  );
}
