/** The part of JupyterLab's `TranslationBundle` that charts use: `%1` is the first argument. */
export interface Translator {
  __(text: string, ...args: unknown[]): string;
}

export const ENGLISH: Translator = {
  __: (text, ...args) => text.replace(/%(\d)/g, (_, place: string) => String(args[+place - 1]))
};
