// The part of Yasgui's global that the page uses.

interface Yasqe {
  getValue(): string;
  setValue(query: string): void;
  getQueryMode(): 'query' | 'update';
  getInputField(): HTMLElement;
  saveQuery(): void;
  refresh(): void;
}

interface Yasr {
  readonly resultsEl: HTMLElement;
  readonly results?: {
    getContentType(): string | undefined;
    getOriginalResponseAsString(): string;
    getVariables(): string[];
    getBindings(): object[] | null;
  };
  setResponse(response: { data: string; contentType: string; status: number }, milliseconds: number): void;
}

declare const Yasgui: {
  readonly Yasqe: { new (parent: HTMLElement, config: object): Yasqe; defaults: { autocompleters: string[] } };
  readonly Yasr: {
    new (parent: HTMLElement, config: object): Yasr;
    registerPlugin(name: string, plugin: new (yasr: Yasr) => object): void;
  };
};
