/** Each type with its extensions. As one string it takes a third of an object's flash, and no heap to search. */
const TYPES = `
text/html:html:htm:
text/css:css:
text/javascript:js:mjs:cjs:
text/plain:txt:text:log:asc:pub:pem:ini:conf:gmi:srt:sh:py:c:h:rs:diff:patch:
text/markdown:md:markdown:
text/csv:csv:
text/tab-separated-values:tsv:
text/vtt:vtt:
text/calendar:ics:ifb:
text/vcard:vcf:
text/yaml:yaml:yml:
text/xsl:xsl:xslt:
application/json:json:map:apple-app-site-association:nodeinfo:openid-configuration:server:client:
application/ld+json:jsonld:
application/geo+json:geojson:
application/jrd+json:webfinger:
application/manifest+json:webmanifest:
application/toml:toml:
application/xml:xml:xsd:opml:
application/xhtml+xml:xhtml:
application/xrd+xml:host-meta:
application/rss+xml:rss:
application/atom+xml:atom:
application/rdf+xml:rdf:
application/gpx+xml:gpx:
application/vnd.google-earth.kml+xml:kml:
application/pdf:pdf:
application/epub+zip:epub:
application/rtf:rtf:
application/msword:doc:
application/vnd.openxmlformats-officedocument.wordprocessingml.document:docx:
application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:xlsx:
application/vnd.openxmlformats-officedocument.presentationml.presentation:pptx:
application/vnd.oasis.opendocument.text:odt:
application/vnd.oasis.opendocument.spreadsheet:ods:
application/vnd.oasis.opendocument.presentation:odp:
application/wasm:wasm:
application/zip:zip:
application/gzip:gz:tgz:
application/x-tar:tar:
application/x-xz:xz:
application/x-bzip2:bz2:
application/zstd:zst:
application/x-7z-compressed:7z:
application/pgp-signature:sig:
application/vnd.android.package-archive:apk:
application/vnd.apple.mpegurl:m3u8:
application/dash+xml:mpd:
application/vnd.ms-fontobject:eot:
image/svg+xml:svg:
image/png:png:
image/apng:apng:
image/jpeg:jpg:jpeg:jfif:
image/gif:gif:
image/webp:webp:
image/avif:avif:
image/jxl:jxl:
image/heic:heic:
image/heif:heif:
image/tiff:tif:tiff:
image/bmp:bmp:
image/x-icon:ico:cur:
video/mp4:mp4:m4v:m4s:
video/quicktime:mov:
video/webm:webm:
video/ogg:ogv:
video/x-matroska:mkv:
video/x-msvideo:avi:
video/mpeg:mpg:mpeg:
video/mp2t:ts:
audio/mpeg:mp3:
audio/mp4:m4a:m4b:
audio/aac:aac:
audio/ogg:ogg:oga:opus:
audio/webm:weba:
audio/flac:flac:
audio/wav:wav:
audio/midi:mid:midi:
model/gltf+json:gltf:
model/gltf-binary:glb:
model/stl:stl:
model/obj:obj:
model/3mf:3mf:
model/vnd.usdz+zip:usdz:
font/woff:woff:
font/woff2:woff2:
font/ttf:ttf:
font/otf:otf:`;

const WELL_KNOWN = "/.well-known/";

/** Below `.well-known`, a name without an extension stands for one, and most such files are plain text. */
export function contentTypeOf(path: string): string {
  const lower = path.toLowerCase();
  const name = lower.slice(lower.lastIndexOf("/") + 1);
  const isWellKnown = !name.includes(".") && lower.includes(WELL_KNOWN);
  const at =
    isWellKnown || name.includes(".") ? TYPES.indexOf(`:${name.slice(name.lastIndexOf(".") + 1)}:`) : -1;
  if (at < 0 && !isWellKnown) return "application/octet-stream";
  const start = TYPES.lastIndexOf("\n", at) + 1;
  const type = at < 0 ? "text/plain" : TYPES.slice(start, TYPES.indexOf(":", start));
  return type.startsWith("text/") && type !== "text/xsl" ? `${type}; charset=utf-8` : type;
}
