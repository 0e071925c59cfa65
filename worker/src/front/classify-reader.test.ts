import { expect, test } from "vitest";
import { classifyReader } from "./classify-reader.ts";

const SAFARI =
  "Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.5 Mobile/15E148 Safari/604.1";
const page = { "user-agent": SAFARI, "sec-fetch-dest": "document", "sec-fetch-mode": "navigate" };

test.each([
  [{}, "arriving"],
  [{ "user-agent": "Lynx/2.9.0 libwww-FM/2.14 SSL-MM/1.4.1 GNUTLS/3.8.3" }, "arriving"],
  [{ ...page, referer: "https://WWW.News.example/a?b" }, "arriving", "news.example"],
  [{ ...page, referer: "android-app://com.google.android.gm/" }, "arriving", "com.google.android.gm"],
  [{ ...page, referer: "https://blog.wall.example/" }, "arriving", "blog.wall.example"],
  [{ ...page, referer: "http://203.0.113.9/" }, "arriving"],
  [{ ...page, referer: "http://[2001:db8::1]/" }, "arriving"],
  [{ ...page, referer: "http://annas-laptop.local/" }, "arriving"],
  [{ ...page, referer: `https://${"a.".repeat(60)}example/` }, "arriving"],
  [{ ...page, referer: "<b>" }, "arriving"],
  [{ ...page, referer: "https://www.wall.example/post" }, "staying"],
  [{ ...page, "sec-fetch-site": "same-origin" }, "staying"],
  [{ ...page, referer: "https://news.example/", "cache-control": "max-age=0" }, "staying"],
  [{ ...page, "sec-purpose": "prefetch;anonymous-client-ip" }, "prefetch"],
  [{ ...page, "x-moz": "prefetch" }, "prefetch"],
  [{ ...page, "sec-fetch-dest": "image", "sec-fetch-mode": "no-cors" }, "robot"],
  [{ "user-agent": "Slackbot-LinkExpanding 1.0 (+https://api.slack.com/robots)" }, "robot"],
  [{ "user-agent": "WhatsApp/2.23.20.0" }, "robot"],
  [{ "user-agent": "Uptime-Kuma/1.23.16" }, "robot"],
])("%j is %s", (headers, kind, referrer = undefined) => {
  const url = new URL("https://wall.example/post");
  expect(classifyReader(new Request(url, { headers }), url)).toEqual({ kind, referrer });
});
