import { fingerprint } from "../../base/fingerprint.ts";
import { cacheFor, JSON_TYPE, streamed } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { eachCountry } from "./countries.ts";

interface CountrySource {
  readonly packedCountries: string;
}

const COUNTRIES_MAX_AGE_SECONDS = 60;

function* countriesJson(packed: string): Generator<string, void> {
  let separator = "";
  yield "{";
  for (const [code, count] of eachCountry(packed)) {
    yield `${separator}"${code}":${count}`;
    separator = ",";
  }
  yield "}";
}

const ROUTES = routeTable<CountrySource>([
  {
    method: "GET",
    path: "/countries",
    handle({ packedCountries }) {
      const response = streamed(
        JSON_TYPE,
        countriesJson(packedCountries),
        cacheFor(COUNTRIES_MAX_AGE_SECONDS),
      );
      response.headers.etag = `"${fingerprint(packedCountries).toString(36)}"`;
      return response;
    },
  },
]);

/** `/countries`. */
export function visitorRoutes(visitors: CountrySource): Routes {
  return bindRoutes(ROUTES, visitors);
}
