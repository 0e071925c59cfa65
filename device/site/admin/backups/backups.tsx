import type { VNode } from "preact";
import type { SectionProps } from "../kit/chip.ts";
import { Button, FileButton } from "../kit/controls.tsx";
import { Chapter } from "../kit/layout.tsx";
import { useJson } from "../kit/loading.tsx";
import { runTask } from "../kit/tasks.tsx";
import { downloadZip } from "./download-zip.ts";
import { Nightly } from "./nightly.tsx";
import { RESTORE_STATUS_URL, type RestoreStatus, restoreZip } from "./restore.ts";
import { type SnapshotList, Snapshots } from "./snapshots.tsx";

export function Backups({ info }: SectionProps): VNode {
  const listing: SnapshotList = useJson("/admin/snapshots");
  const restore = useJson<RestoreStatus>(RESTORE_STATUS_URL).data;
  const zipActions = (
    <>
      <FileButton accept=".zip" onChoose={([file]) => restoreZip(file)}>
        Restore from a zip
      </FileButton>
      <Button look="solid" onPress={() => runTask("Listing the card", downloadZip)}>
        Download a zip
      </Button>
    </>
  );
  return (
    <>
      {restore?.state === "failed" && (
        <p class="callout">The last restore did not go through. {restore.error}</p>
      )}
      <Chapter
        title="On this computer"
        intro="The whole card, without passwords, keys, leftovers of saves and what a restore moved aside."
        actions={zipActions}
      />
      <Nightly newest={listing.data?.snapshots[0]?.date} />
      <Chapter title="Snapshots in R2">
        {info.data?.worker_connected ? (
          <Snapshots listing={listing} />
        ) : (
          <p class="notice">They are listed while the link is up.</p>
        )}
      </Chapter>
    </>
  );
}
