//! Where a module's functions and data lie in its file, and what refers to what.

use std::collections::BTreeMap;
use std::ops::Range;

use wasmparser::{
    DataKind, ExternalKind, KnownCustom, Linking, Name, Operator, Parser, Payload, RelocationType,
    Result, SymbolInfo, TypeRef,
};

#[derive(Default)]
pub struct Sections<'a> {
    /// By index: the name, and the bytes of the body.
    pub functions: BTreeMap<u32, (&'a str, Range<usize>)>,
    /// The section that holds them.
    pub code: Range<usize>,
    /// Each segment's address in memory, and its bytes.
    pub data: Vec<(usize, Range<usize>)>,
    pub exported_functions: Vec<(&'a str, u32)>,
    pub symbols: Vec<SymbolInfo<'a>>,
    /// The symbol to which the bytes at a place refer.
    pub relocations: BTreeMap<usize, u32>,
    pub last_standard_byte: usize,
}

impl<'a> Sections<'a> {
    pub fn read(module: &'a [u8]) -> Result<Self> {
        let (mut all, mut next_function, mut starts) = (Self::default(), 0, Vec::new());
        for payload in Parser::new(0).parse_all(module) {
            let payload = payload?;
            if let Some((id, range)) = payload.as_section() {
                starts.push(range.start);
                all.last_standard_byte = if id == 0 { all.last_standard_byte } else { range.end };
            }
            match payload {
                Payload::ImportSection(imports) => {
                    for import in imports.into_imports() {
                        next_function += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                    }
                }
                Payload::ExportSection(exports) => {
                    for export in exports {
                        let export = export?;
                        if export.kind == ExternalKind::Func {
                            all.exported_functions.push((export.name, export.index));
                        }
                    }
                }
                Payload::CodeSectionStart { range, .. } => all.code = range,
                Payload::CodeSectionEntry(body) => {
                    all.functions.insert(next_function, ("", body.range()));
                    next_function += 1;
                }
                Payload::DataSection(segments) => {
                    for segment in segments {
                        let segment = segment?;
                        if let DataKind::Active { offset_expr, .. } = segment.kind
                            && let Operator::I32Const { value } =
                                offset_expr.get_operators_reader().read()?
                        {
                            let end = segment.range.end;
                            all.data.push((value as usize, end - segment.data.len()..end));
                        }
                    }
                }
                Payload::CustomSection(custom) => all.read_custom(custom.as_known(), &starts)?,
                _ => {}
            }
        }
        Ok(all)
    }

    /// `starts` are the places of the sections so far.
    fn read_custom(&mut self, custom: KnownCustom<'a>, starts: &[usize]) -> Result<()> {
        match custom {
            KnownCustom::Name(names) => {
                for names in names {
                    let Name::Function(names) = names? else { continue };
                    for naming in names {
                        let naming = naming?;
                        self.functions.entry(naming.index).and_modify(|it| it.0 = naming.name);
                    }
                }
            }
            KnownCustom::Linking(linking) => {
                for part in linking {
                    if let Linking::SymbolTable(symbols) = part? {
                        self.symbols = symbols.into_iter().collect::<Result<_>>()?;
                    }
                }
            }
            KnownCustom::Reloc(relocations) => {
                // wasm-bindgen moves the sections, and leaves their relocations stale.
                let start = starts.get(relocations.section_index() as usize).unwrap_or(&0);
                for entry in relocations.entries() {
                    let entry = entry?;
                    if entry.ty != RelocationType::TypeIndexLeb {
                        self.relocations.insert(start + entry.offset as usize, entry.index);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}
