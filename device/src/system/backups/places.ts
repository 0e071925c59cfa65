// Both folders start with a dot, which keeps them out of every backup.

export const BACKUP_FOLDER = "/.backup";
export const RESTORE_FOLDER = "/.restore";

/** A restore gathers its files here, under their card paths, and moves them into place only when all are in. */
export const STAGED_FOLDER = `${RESTORE_FOLDER}/files`;

/** What the last full restore displaced. */
export const SET_ASIDE_FOLDER = "/before-restore.bak";
