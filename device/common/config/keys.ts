/** The settings in `config.txt`, under their names there. */
export interface Config {
  readonly wifi_ssid: string;
  readonly wifi_pass: string;
  readonly hostname: string;
  readonly admin_user: string;
  readonly admin_pass: string;
  readonly worker_url: string;
  readonly worker_key: string;
  readonly device_key: string;
  readonly timezone: string;
  /** Separated by commas. */
  readonly ntp_servers: string;
  readonly site_title: string;
  readonly site_description: string;
  /** Empty means `https://` and the Worker's host. */
  readonly public_url: string;
  readonly contact: string;
  /** The place's name, as the site shows it. */
  readonly location: string;
  /** Replaces the strict default, for an owner whose own pages need more. */
  readonly content_security_policy: string;
  readonly latitude: number | null;
  readonly longitude: number | null;
  readonly mqtt_url: string;
  readonly i2c_sda: number;
  readonly i2c_scl: number;
  readonly sd_cs: number;
  readonly sd_mosi: number;
  readonly sd_miso: number;
  readonly sd_sck: number;
  /** Null when there is no such LED. */
  readonly status_led: number | null;
  readonly notify_led: number | null;
}

export const DEFAULT_CONFIG: Config = Object.freeze({
  wifi_ssid: "",
  wifi_pass: "",
  hostname: "chipsite",
  admin_user: "admin",
  admin_pass: "",
  worker_url: "",
  worker_key: "",
  device_key: "",
  timezone: "UTC0",
  ntp_servers: "pool.ntp.org,time.cloudflare.com,time.google.com",
  site_title: "chipsite",
  site_description: "A website served by one ESP32",
  public_url: "",
  contact: "",
  location: "",
  content_security_policy: "",
  latitude: null,
  longitude: null,
  mqtt_url: "",
  i2c_sda: 21,
  i2c_scl: 22,
  sd_cs: 5,
  sd_mosi: 23,
  sd_miso: 19,
  sd_sck: 18,
  status_led: 33,
  notify_led: 32,
});
