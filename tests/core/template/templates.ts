/** A script whose header has these lines of YAML under `slotbook`, from line 4 on. */
export function withHeader(yaml: string, body: string): string {
  return `# ---\n# jupyter:\n#   slotbook:\n${yaml.replace(/^/gm, '#     ')}\n# ---\n\n${body}\n`;
}

export const sourcesOf = ({ notebook }: any): string[] =>
  notebook.cells.map((cell: any) => cell.source);
