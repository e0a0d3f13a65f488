// Web Mercator map tiles under a mission. They are off unless the server was given a tile URL.
import { clamp } from './series.js';

const EQUATOR_RADIUS_M = 6378137;
const ECCENTRICITY_SQUARED = 0.00669438;
const MOST_KEPT = 300;
const template = document.querySelector('meta[name=map-tiles]')?.content;
const images = new Map();

/** Draws the tiles round an origin on the Earth. `at` turns metres into pixels, and `redraw` is called as tiles arrive. */
export function drawTiles(pen, origin, at, pixelsPerM, redraw) {
  if (!template || !origin || Math.abs(origin.lat) > 85) return;
  const lat = origin.lat * Math.PI / 180;
  const flattened = 1 - ECCENTRICITY_SQUARED * Math.sin(lat) ** 2;
  const worldWidth = 2 * Math.PI * EQUATOR_RADIUS_M * Math.cos(lat) / Math.sqrt(flattened) * pixelsPerM;
  const zoom = clamp(Math.round(Math.log2(worldWidth / 256)), 0, 19);
  const count = 2 ** zoom;
  const [width, height] = [worldWidth / count, worldWidth / count * (1 - ECCENTRICITY_SQUARED) / flattened];
  const [originX, originY] = at([0, 0]);
  const left = originX - (origin.lon / 360 + 0.5) * count * width;
  const top = originY - (0.5 - Math.asinh(Math.tan(lat)) / (2 * Math.PI)) * count * height;

  pen.context.globalAlpha = 0.55;
  for (let y = Math.max(0, Math.floor(-top / height)); y < count && top + y * height < pen.height; y++) {
    for (let x = Math.floor(-left / width); left + x * width < pen.width && width > 16; x++) {
      const image = imageOf(template.replace('{z}', zoom).replace('{x}', (x % count + count) % count).replace('{y}', y), redraw);
      if (image.naturalWidth) pen.context.drawImage(image, left + x * width, top + y * height, width, height);
    }
  }
  pen.text(`Map: ${new URL(template).hostname}`, [pen.width - 8, pen.height - 10], { align: 'right', halo: 'ground' });
}

function imageOf(url, onload) {
  if (!images.has(url)) {
    if (images.size >= MOST_KEPT) images.delete(images.keys().next().value);

    // Tile servers ask to know the site. Its origin holds no key.
    images.set(url, Object.assign(new Image(), { onload, referrerPolicy: 'origin', src: url }));
  }
  return images.get(url);
}
