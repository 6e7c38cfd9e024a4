import { countsCsv } from '../../core/histogram/chart/table.js';
import { type Scene, sceneSvg } from '../../core/histogram/explore/scene.js';
import { saveFile } from '../saving.js';

export const FORMATS = ['svg', 'png', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

/** Pixels of a PNG for each pixel on screen, so that it stays sharp in print. */
const PNG_SCALE = 2;

async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

/** Downloads the scene. Pictures are dark on white in any theme, as documents want them. */
export async function saveScene(
  scene: Scene,
  format: Format,
  { title, width, caption }: { title?: string; width: number; caption: boolean }
): Promise<void> {
  const svg = () =>
    sceneSvg(scene, { title, width, paper: true, caption: caption ? undefined : 'none' });
  const makers = {
    svg: () => new Blob([svg()], { type: 'image/svg+xml' }),
    png: () => toPng(svg()),
    csv: () => new Blob([countsCsv(scene.panels, scene.display)], { type: 'text/csv' })
  };
  const names = scene.panels.flatMap(({ axes }) => axes.map(({ column }) => column.name));
  const name = title ?? names.join(' ');
  saveFile(await makers[format](), /[\p{L}\p{N}]/u.test(name) ? name : 'histogram', format);
}
