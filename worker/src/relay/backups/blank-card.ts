import { type Manifest, storedFiles, totalBytes } from "#shared/backup-manifest";

interface File {
  readonly path: string;
  readonly size: number;
}

const isUnderHalf = (now: number, before: number): boolean => now * 2 < before;

/** What only ever grows on a card in use. */
function recordBytes(files: readonly File[]): number {
  return totalBytes(files.filter(({ path }) => /^data\/(guestbook|archives)\//i.test(path)));
}

function hasHelloEspData(files: readonly File[]): boolean {
  return files.some(({ path }) => /^(visitors\.txt|guestbook\.csv|data\/moved-in\.json)$/i.test(path));
}

/**
 * Says why a card may not replace the latest snapshot, or gives undefined if it may. Size alone cannot tell: a new
 * card has the pages and fresh counters, which on a young site are nearly all of the bytes.
 */
export function whyBlank(latest: Manifest, siteId: string, files: readonly File[]): string | undefined {
  const before = storedFiles(latest);
  const isAnotherCard = latest.site_id
    ? latest.site_id !== siteId
    : hasHelloEspData(before) && !hasHelloEspData(files);
  if (isAnotherCard) return `This is not the card that the snapshot of ${latest.date} came from.`;
  const hasShrunk =
    isUnderHalf(recordBytes(files), recordBytes(before)) ||
    (isUnderHalf(files.length, before.length) && isUnderHalf(totalBytes(files), totalBytes(before)));
  return hasShrunk ? `This card has lost most of what the snapshot of ${latest.date} holds.` : undefined;
}
