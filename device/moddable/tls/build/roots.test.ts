import { expect, test } from "vitest";
import { readRoots } from "./roots.ts";

const roots = readRoots();

test.each(roots.map((root) => [root.subject.split("CN=")[1], root]))(
  "%s is an authority that one of the self-signed roots has signed",
  (_name, root) => {
    const issuer = roots.find(({ subject, issuer }) => subject === root.issuer && subject === issuer);
    expect(root.ca).toBe(true);
    expect(root.verify(issuer.publicKey)).toBe(true);
  },
);
