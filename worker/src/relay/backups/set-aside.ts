import {
  MANIFEST_NAME,
  type Manifest,
  type SetAsideKind,
  snapshotPrefix,
  storedFiles,
} from "#shared/backup-manifest";
import { putJson, readManifest } from "./bucket.ts";

/** A snapshot to be copied to a name of its own, before a backup replaces it or lets it age out. */
export interface SetAside {
  readonly manifest: Manifest;
  readonly name: string;
}

export async function planSetAside(
  bucket: R2Bucket,
  manifest: Manifest,
  kind: SetAsideKind,
): Promise<SetAside> {
  for (let number = 1; ; number++) {
    const name = `${manifest.date}-${kind}-${number}`;
    if (!(await readManifest(bucket, name))) return { manifest, name };
  }
}

/** Copies one file as it is. One that is lost or damaged must not stop the backups, and a restore finds it out. */
export async function copyAside(bucket: R2Bucket, { manifest, name }: SetAside, path: string): Promise<void> {
  const object = await bucket.get(snapshotPrefix(manifest.date) + path);
  if (object)
    await bucket.put(snapshotPrefix(name) + path, object.body, {
      customMetadata: { ...object.customMetadata },
    });
}

export function commitAside(bucket: R2Bucket, { manifest, name }: SetAside): Promise<void> {
  return putJson(bucket, snapshotPrefix(name) + MANIFEST_NAME, manifest);
}

/** Whether `next` lacks a file of `manifest`, or has another version. The chip's own data changes as it grows. */
export function losesFiles(manifest: Manifest, next: Manifest): boolean {
  const successors = new Map(storedFiles(next).map((file) => [file.path, file]));
  return storedFiles(manifest).some(({ path, size, sha256 }) => {
    const successor = successors.get(path);
    if (!successor) return true;
    return /^data\//i.test(path) ? successor.size < size : successor.sha256 !== sha256;
  });
}
