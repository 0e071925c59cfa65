/** The site's colours and type, for pages that must work with nothing else to load. */
export const STYLE = `
:root{color-scheme:light dark;--paper:#f5f1e6;--raised:#fffdf7;--ink:#18241f;--muted:#59635c;--rule:#dbd5c3;
--edge:#858a7e;--copper:#a34a17;--green:#14684f;--alarm:#b02a22;--mask:#0f4a3a}
@media(prefers-color-scheme:dark){:root{--paper:#0d1412;--raised:#151f1b;--ink:#ece8db;--muted:#98a69d;
--rule:#26332e;--edge:#64736b;--copper:#e9b06c;--green:#62d2a2;--alarm:#ff9384;--mask:#0f3b2f}}
*{box-sizing:border-box}
body{margin:0;background:var(--paper);color:var(--ink);font:100%/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
header{background:var(--mask);color:#f7f4e9;border-bottom:3px solid #e9bd72}
header p,main{max-width:34rem;margin:auto;padding:.75rem 1.25rem}
header p,pre,code{font-family:ui-monospace,Menlo,Consolas,monospace}
main{padding-bottom:3rem}
h1,h2{font-family:Charter,"Bitstream Charter",Georgia,serif;line-height:1.15}
h1{font-size:2rem;margin:1rem 0 .75rem}
h2{margin:2rem 0 .5rem;padding-top:1.25rem;border-top:1px solid var(--rule);font-size:1.35rem}
h3{font-size:1rem;margin:1rem 0 .35rem}
a{color:var(--copper)}
:focus-visible{outline:3px solid var(--copper);outline-offset:2px}
label,legend{display:block;padding:0;margin:1.1rem 0 .35rem;font-weight:600}
small,dt{color:var(--muted);font-weight:400}
small{display:block;font-size:.875rem}
fieldset{border:0;margin:0 0 .5rem;padding:0;min-width:0}
input,button{font:inherit;color:inherit}
input:not([type=radio]),.choice,pre,.note{width:100%;padding:.65rem .8rem;border:1px solid var(--edge);
border-radius:.5rem;background:var(--raised)}
.choice{display:flex;gap:.75rem;align-items:center;margin:.4rem 0;border-color:var(--rule)}
.choice input{flex:none;width:1.2rem;height:1.2rem;margin:0;accent-color:var(--green)}
.choice bdi{flex:1}
.choice small{flex:none}
.choice:has(:checked){border-color:var(--green);box-shadow:0 0 0 1px var(--green)}
button{width:100%;min-height:3rem;margin-top:1.25rem;border:1px solid var(--green);border-radius:.5rem;
background:var(--green);color:var(--paper);font-weight:600;cursor:pointer}
button.quiet{margin-top:.6rem;background:none;color:var(--green)}
.note{border-color:var(--alarm);border-left-width:.35rem}
dl{display:grid;grid-template-columns:max-content 1fr;gap:.35rem 1.25rem}
dd{margin:0}
pre{margin:0;border-color:var(--rule);font-size:.8rem;white-space:pre-wrap}
`;
