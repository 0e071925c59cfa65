// Both folders start with a dot, which keeps them out of every backup.

export const BACKUP_FOLDER = "/.backup";
export const RESTORE_FOLDER = "/.restore";

/** A restore gathers its files here, under their card paths, and moves them into place only when all are in. */
export const STAGED_FOLDER = `${RESTORE_FOLDER}/files`;

/** An empty folder, there from a restore of `/data` until the next backup, which the relay then lets through. */
export const RESTORED_PATH = `${BACKUP_FOLDER}/restored`;

/** What the last restore displaced. Those of earlier ones have a number in their names. */
export const SET_ASIDE_FOLDER = "/before-restore.bak";
