/** One `.py` or `.ipynb` file that a source offers. */
export interface TemplateListing {
  /** Its path within the source, with `/` between folders. */
  path: string;
  /** Any text that changes when the file does. A file without one is read only once. */
  revision?: string;
  /** Why this file or folder cannot be used. It is shown in the row, and nothing is read. */
  error?: string;
}

/** A place that templates come from, shown as one section of the sidebar. */
export interface TemplateSource {
  /** Commands and links name a template as `id:path`. */
  readonly id: string;
  readonly label: string;
  /** Lower comes first: the workspace has 10, the team 20, the built-ins 100. The default is 50. */
  readonly rank?: number;
  /** What to say when there are no templates. Without it, an empty section is hidden. */
  readonly placeholder?: string;
  /** Called again every few seconds while a list of templates is on screen. */
  list(): Promise<TemplateListing[]>;
  /** The text of a listed file, or of one that a `template` slot names. */
  read(path: string): Promise<string>;
}
