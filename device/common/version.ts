/** The same as the package's version; a test keeps them together. */
export const FIRMWARE_VERSION = "0.1.0";
