//! What a shader expects of the host, read from its SPIR-V with rspirv.

use std::collections::BTreeMap;

use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Decoration, Dim, ExecutionMode, Op, StorageClass, Word};

use crate::Result;

/// A shader's side of the contract.
#[derive(Default)]
pub struct Interface {
    /// Name, index and `vk::DescriptorType` of each binding.
    pub bindings: Vec<(String, u32, &'static str)>,
    /// Name and id of each specialization constant.
    pub constants: Vec<(String, u32)>,
    /// The fields of each struct that the host can see, padding included.
    pub structs: BTreeMap<String, Vec<(String, Type)>>,
    pub push_size: u32,
    pub workgroup: Option<u32>,
}

/// A Rust type with the layout of a GLSL one.
#[derive(Clone)]
pub struct Type {
    pub rust: String,
    pub size: u32,
}

impl Type {
    fn word(rust: &str) -> Self {
        Self { rust: rust.to_owned(), size: 4 }
    }

    fn times(&self, count: u32) -> Self {
        Self { rust: format!("[{}; {count}]", self.rust), size: self.size * count }
    }
}

pub fn interface(words: &[u32]) -> Result<Interface> {
    let module = rspirv::dr::load_words(words).map_err(|error| error.to_string())?;
    let mut reader = Reader { module: &module, found: Interface::default() };
    for instruction in &module.types_global_values {
        let Some(id) = instruction.result_id else { continue };
        if let Some(constant) = reader.decoration(id, None, Decoration::SpecId) {
            reader.found.constants.push((reader.name(id, None), constant));
        } else if instruction.class.opcode == Op::Variable {
            reader.variable(id, instruction)?;
        }
    }
    let local_size = Operand::ExecutionMode(ExecutionMode::LocalSize);
    let mode = module.execution_modes.iter().find(|mode| mode.operands[1] == local_size);
    reader.found.workgroup = mode.map(|mode| number(&mode.operands[2]));
    Ok(reader.found)
}

struct Reader<'a> {
    module: &'a Module,
    found: Interface,
}

impl<'a> Reader<'a> {
    fn variable(&mut self, id: Word, variable: &Instruction) -> Result<()> {
        let pointer = self.definition(variable.result_type.ok_or("a variable has no type")?)?;
        let pointee = number(&pointer.operands[1]);
        let (name, kind) = match variable.operands[0].unwrap_storage_class() {
            StorageClass::PushConstant => {
                self.found.push_size = self.layout(pointee, None)?.size;
                return Ok(());
            }
            StorageClass::Uniform => (self.layout(pointee, None)?.rust, "UNIFORM_BUFFER"),
            StorageClass::StorageBuffer => (self.layout(pointee, None)?.rust, "STORAGE_BUFFER"),
            StorageClass::UniformConstant => (self.name(id, None), self.opaque_kind(pointee)?),
            _ => return Ok(()),
        };
        if self.decoration(id, None, Decoration::DescriptorSet) != Some(0) {
            return Err(format!("{name} is not in descriptor set 0").into());
        }
        let index = self.decoration(id, None, Decoration::Binding).ok_or("a binding is missing")?;
        self.found.bindings.push((name, index, kind));
        Ok(())
    }

    fn opaque_kind(&self, id: Word) -> Result<&'static str> {
        let definition = self.definition(id)?;
        let has_dim = |dim| definition.operands[1] == Operand::Dim(dim);
        Ok(match definition.class.opcode {
            Op::TypeSampledImage => "COMBINED_IMAGE_SAMPLER",
            Op::TypeImage if has_dim(Dim::DimSubpassData) => "INPUT_ATTACHMENT",
            Op::TypeImage if has_dim(Dim::DimBuffer) => "UNIFORM_TEXEL_BUFFER",
            Op::TypeImage if number(&definition.operands[5]) == 1 => "SAMPLED_IMAGE",
            Op::TypeImage => "STORAGE_IMAGE",
            other => return Err(format!("{other:?} cannot be bound").into()),
        })
    }

    /// The Rust for type `id`. A struct is padded to `stride`, and anything else must fill it.
    fn layout(&mut self, id: Word, stride: Option<u32>) -> Result<Type> {
        let definition = self.definition(id)?;
        let operand = |index: usize| number(&definition.operands[index]);
        let element_stride = self.decoration(id, None, Decoration::ArrayStride);
        let layout = match definition.class.opcode {
            Op::TypeFloat if operand(0) == 32 => Type::word("f32"),
            Op::TypeInt if operand(0) == 32 => Type::word(["u32", "i32"][operand(1) as usize]),
            Op::TypeVector => self.layout(operand(0), None)?.times(operand(1)),
            Op::TypeMatrix => self.layout(operand(0), Some(16))?.times(operand(1)),
            Op::TypeArray => {
                let length = number(&self.definition(operand(1))?.operands[0]);
                self.layout(operand(0), element_stride)?.times(length)
            }
            Op::TypeRuntimeArray => self.layout(operand(0), element_stride)?.times(0),
            Op::TypeStruct => self.structure(id, definition, stride)?,
            other => return Err(format!("{other:?} has no layout on the host").into()),
        };
        match stride {
            Some(stride) if stride != layout.size => {
                Err(format!("{} is laid out {stride} bytes apart; use a vec4", layout.rust).into())
            }
            _ => Ok(layout),
        }
    }

    fn structure(&mut self, id: Word, members: &Instruction, stride: Option<u32>) -> Result<Type> {
        let mut fields = Vec::new();
        let mut size = 0;
        let padding = |from: u32, to: u32| {
            let words = to.saturating_sub(from) / 4;
            (words > 0).then(|| (format!("padding_{from}"), Type::word("u32").times(words)))
        };
        for (member, operand) in (0..).zip(&members.operands) {
            let layout = self.layout(number(operand), None)?;
            let offset = self.decoration(id, Some(member), Decoration::Offset).unwrap_or(size);
            fields.extend(padding(size, offset));
            size = offset + layout.size;
            if layout.size > 0 {
                fields.push((self.name(id, Some(member)), layout));
            }
        }
        fields.extend(padding(size, stride.unwrap_or(size)));
        let rust = self.name(id, None);
        if !fields.is_empty() {
            self.found.structs.insert(rust.clone(), fields);
        }
        Ok(Type { rust, size: stride.unwrap_or(size) })
    }

    fn definition(&self, id: Word) -> Result<&'a Instruction> {
        let found = self.module.types_global_values.iter().find(|each| each.result_id == Some(id));
        Ok(found.ok_or("an id has no definition")?)
    }

    fn name(&self, id: Word, member: Option<u32>) -> String {
        let op = if member.is_some() { Op::MemberName } else { Op::Name };
        let mut found = about(&self.module.debug_names, op, id, member);
        found.next().map_or("", |rest| rest[0].unwrap_literal_string()).to_owned()
    }

    fn decoration(&self, id: Word, member: Option<u32>, wanted: Decoration) -> Option<u32> {
        let op = if member.is_some() { Op::MemberDecorate } else { Op::Decorate };
        about(&self.module.annotations, op, id, member)
            .find(|rest| rest[0] == Operand::Decoration(wanted))
            .map(|rest| number(&rest[1]))
    }
}

/// The remaining operands of each `op` that is about `id`, or about that member of it.
fn about(
    instructions: &[Instruction],
    op: Op,
    id: Word,
    member: Option<u32>,
) -> impl Iterator<Item = &[Operand]> {
    let mut subject = vec![Operand::IdRef(id)];
    subject.extend(member.map(Operand::LiteralBit32));
    let matching = instructions.iter().filter(move |each| each.class.opcode == op);
    matching.filter_map(move |each| each.operands.strip_prefix(&subject[..]))
}

fn number(operand: &Operand) -> u32 {
    match operand {
        Operand::IdRef(word) | Operand::LiteralBit32(word) => *word,
        other => panic!("SPIR-V has {other:?} where its grammar demands a number"),
    }
}
