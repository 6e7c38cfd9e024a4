declare module 'markdown-it-footnote' {
  export default function footnotePlugin(parser: import('markdown-it').MarkdownIt): void;
}
