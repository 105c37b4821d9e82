//! Every exported function takes and returns what the system's headers say, in the sizes that calls pass them in.

#[expect(dead_code, reason = "only the commands' types matter here")]
#[path = "../../../src/abi/generator/registry.rs"]
mod registry;
#[expect(dead_code, reason = "the registry needs a few")]
#[path = "../../../src/abi/generator/rules.rs"]
mod rules;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use syn::{FnArg, ForeignItem, Item, ReturnType, Signature, Type};

const HEADERS: &str = "
    #define GL_GLEXT_PROTOTYPES
    #define GLX_GLXEXT_PROTOTYPES
    #define EGL_EGLEXT_PROTOTYPES
    #include <GL/glx.h>
    #include <GL/osmesa.h>
    #include <EGL/egl.h>
    #include <EGL/eglext.h>
";

/// The kind of each parameter, and then of the result.
type Kinds = Vec<&'static str>;
type Aliases = BTreeMap<String, Type>;

fn kind(ty: &Type, aliases: &Aliases) -> &'static str {
    let name = match ty {
        Type::Path(path) => path.path.segments.last().unwrap().ident.to_string(),
        Type::Tuple(_) => return "void",
        _ => return "word",
    };
    match name.as_str() {
        "u8" | "i8" | "Boolean" | "c_char" | "c_uchar" | "c_schar" => "8 bits",
        "u16" | "i16" | "Half" | "c_short" | "c_ushort" => "16 bits",
        "u32" | "i32" | "Fixed" | "c_int" | "c_uint" => "32 bits",
        "f32" => "float",
        "f64" => "double",
        "u64" | "i64" | "usize" | "isize" | "c_long" | "c_ulong" => "word",
        "Address" | "Kept" | "KeptMut" | "In" | "Out" | "List" | "Option" => "word",
        "c_void" => "void",
        _ => kind(aliases.get(&name).unwrap_or_else(|| panic!("unknown type {name}")), aliases),
    }
}

fn describe(signature: &Signature, aliases: &Aliases) -> (String, Kinds) {
    let params = signature.inputs.iter().map(|param| match param {
        FnArg::Typed(param) => kind(&param.ty, aliases),
        FnArg::Receiver(_) => unreachable!("an exported function has no receiver"),
    });
    let result = match &signature.output {
        ReturnType::Default => "void",
        ReturnType::Type(_, ty) => kind(ty, aliases),
    };
    (signature.ident.to_string(), params.chain([result]).collect())
}

fn system_functions() -> BTreeMap<String, Kinds> {
    let builder = bindgen::builder().header_contents("all.h", HEADERS).allowlist_function("(gl|egl|OSMesa)[A-Z].*");
    let text = builder.layout_tests(false).formatter(bindgen::Formatter::None).generate().unwrap().to_string();
    let (mut aliases, mut declared) = (Aliases::new(), Vec::new());
    for item in syn::parse_file(&text).unwrap().items {
        match item {
            Item::Type(alias) => drop(aliases.insert(alias.ident.to_string(), *alias.ty)),
            Item::ForeignMod(block) => declared.extend(block.items),
            _ => {}
        }
    }
    let function =
        |item| if let ForeignItem::Fn(function) = item { Some(describe(&function.sig, &aliases)) } else { None };
    declared.into_iter().filter_map(function).collect()
}

fn door_functions(path: &Path) -> Vec<(String, Kinds)> {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.flat_map(|entry| door_functions(&entry.unwrap().path())).collect();
    }
    let exported = |item| match item {
        Item::Fn(function) if function.sig.abi.is_some() => Some(describe(&function.sig, &Aliases::new())),
        _ => None,
    };
    syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items.into_iter().filter_map(exported).collect()
}

#[test]
fn signatures_match_the_system_headers() {
    let (system, abi) = (system_functions(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../src/abi"));
    let doors: BTreeMap<_, _> =
        ["egl", "glx", "osmesa.rs"].iter().flat_map(|door| door_functions(&abi.join(door))).collect();
    let shims = registry::Registry::load().commands.into_values().map(|command| {
        let types = command.params.iter().map(|param| &param.ty).chain([&command.result]);
        (command.name, types.map(|ty| kind(&syn::parse_str(&ty.rust()).unwrap(), &Aliases::new())).collect())
    });
    let shared: Vec<(String, Kinds)> = shims.filter(|(name, _)| system.contains_key(name)).collect();
    assert!(shared.len() > 2500, "the headers declare only {} of GL's commands", shared.len());
    let ours = doors.iter().chain(shared.iter().map(|(name, kinds)| (name, kinds)));
    let wrong: Vec<_> = ours.filter(|(name, kinds)| system.get(*name) != Some(kinds)).collect();
    assert!(wrong.is_empty(), "these differ from the headers: {wrong:?}");

    // An extension's functions end in its vendor's name, except those of EGL_MESA_query_driver.
    let is_core = |name: &&String| !(name.ends_with(char::is_uppercase) || name.contains("DisplayDriver"));
    let of_a_door = |name: &&String| ["glX", "egl", "OSMesa"].iter().any(|prefix| name.starts_with(prefix));
    let missing: Vec<_> =
        system.keys().filter(of_a_door).filter(is_core).filter(|name| !doors.contains_key(*name)).collect();
    assert!(missing.is_empty(), "these are not exported: {missing:?}");
}
