import sharp from "sharp";

export const GPS = {
  GPSLatitudeRef: "N",
  GPSLatitude: "51/1 28/1 4013/100",
  GPSLongitudeRef: "W",
  GPSLongitude: "0/1 0/1 531/100",
};

export const xmp = (properties) =>
  `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" ${properties}</rdf:Description></rdf:RDF></x:xmpmeta>`;

/** Uneven, so that a turn shows in the pixels. */
export function picture(width = 48, height = 32) {
  const pixels = Uint8Array.from({ length: 48 * 32 * 3 }, (_, at) => (at * at) % 251);
  return sharp(pixels, { raw: { width: 48, height: 32, channels: 3 } }).resize(width, height, {
    fit: "fill",
  });
}

/** As a phone that is held upright takes it: on its side, with a position. */
export function phonePhoto(format = "jpeg", width = 48, height = 32) {
  return picture(width, height)
    .withMetadata({ orientation: 6 })
    .withExif({ IFD3: GPS })
    .toFormat(format)
    .toBuffer();
}

/** Whether the bytes of `GPS`'s seconds of latitude are there, in either order. It shares no code with the search. */
export function holdsLatitude(bytes) {
  return ["ad0f000064000000", "00000fad00000064"].some((hex) => Buffer.from(bytes).includes(hex, 0, "hex"));
}

export const HEIC = Buffer.from("\0\0\0\x18ftypheic\0\0\0\0mif1heic", "latin1");
