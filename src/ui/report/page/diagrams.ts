/** Runs in an exported page: draws its Mermaid diagrams in place of their source. */
import { drawWhenShown } from './drawing.js';

declare const mermaid: {
  initialize(config: object): void;
  render(id: string, source: string): Promise<{ svg: string }>;
};

mermaid.initialize({ startOnLoad: false, securityLevel: 'strict', suppressErrorRendering: true });

let count = 0;

drawWhenShown('.slotbook-diagram', async holder => {
  const { svg } = await mermaid.render(`slotbook-diagram-${count++}`, holder.textContent!);
  holder.innerHTML = svg;
  holder.classList.add('slotbook-paper');
});
