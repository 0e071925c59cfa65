import { HttpError } from "../../../common/errors.ts";
import { countCharacters } from "../../base/clean-text.ts";
import { parameter } from "../../net/http/input.ts";
import { isId } from "./entry.ts";
import { fold } from "./search.ts";

export const PAGE_SIZE = 20;
const MAX_SEARCH_CHARACTERS = 64;

export interface PageQuery {
  /** From 1. */
  readonly page: number;
  /** Folded. Empty for no search. */
  readonly search: string;
}

export function readPageQuery(query: string): PageQuery {
  const page = parameter(query, "page") || "1";
  if (!/^[1-9]\d{0,8}$/.test(page)) throw new HttpError(400, "page must be a whole number from 1.");
  const search = (parameter(query, "q") ?? "").trim();
  if (countCharacters(search) > MAX_SEARCH_CHARACTERS) {
    throw new HttpError(400, `q is longer than ${MAX_SEARCH_CHARACTERS} characters.`);
  }
  return { page: Number(page), search: fold(search) };
}

export function checkedId(typed: string | undefined): string {
  const id = typed?.toLowerCase() ?? "";
  if (!isId(id)) throw new HttpError(400, "id must be eight letters and digits.");
  return id;
}
