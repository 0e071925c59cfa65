import type { SiteFacts } from "#shared/edge-services";

export const UNKNOWN_SITE: SiteFacts = {
  title: "chipsite",
  url: "",
  adminUrl: "",
  location: "",
  latitude: null,
  longitude: null,
};
