//! Which file of a crate names an item of which other, read from the text.
//!
//! A name counts for the file that defines it, through any re-exports. Unit tests do not count.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The path of a module below the crate's root.
pub(crate) type Module = Vec<String>;

pub(crate) struct Crate(BTreeMap<Module, File>);

#[derive(Default)]
struct File {
    text: String,
    /// The path for which each `use` has brought in a name.
    bindings: BTreeMap<String, Vec<String>>,
    /// The paths in its code and in its private `use` declarations.
    paths: Vec<Vec<String>>,
    re_exports: Vec<Vec<String>>,
}

impl Crate {
    pub(crate) fn read(root: &str) -> Self {
        let (mut files, mut folders) = (Vec::new(), vec![Path::new(root).to_owned()]);
        while let Some(folder) = folders.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                let stem = path.file_stem().unwrap().to_str().unwrap();
                if path.is_dir() {
                    folders.push(path);
                } else if !["main", "tests", "testing"].contains(&stem) {
                    let name = path.strip_prefix(root).unwrap().with_extension("");
                    let is_index = ["mod", "lib"].contains(&stem);
                    let name = if is_index { name.parent().unwrap() } else { &name };
                    files.push((
                        name.to_str().unwrap().to_owned(),
                        fs::read_to_string(&path).unwrap(),
                    ));
                }
            }
        }
        Self::of(files.iter().map(|(name, text)| (&name[..], &text[..])))
    }

    /// From each module's path, with slashes, and its text.
    pub(crate) fn of<'f>(files: impl IntoIterator<Item = (&'f str, &'f str)>) -> Self {
        let module = |name: &str| name.split_terminator(['/', '\\']).map(String::from).collect();
        Self(files.into_iter().map(|(name, text)| (module(name), File::parse(text))).collect())
    }

    pub(crate) fn modules_with(&self, text: &str) -> Vec<Module> {
        let found = self.0.iter().filter(|(_, file)| file.text.contains(text));
        found.map(|(module, _)| module.clone()).collect()
    }

    pub(crate) fn imports(&self) -> BTreeSet<(Module, Module)> {
        self.links(|file| &file.paths)
    }

    pub(crate) fn re_exports(&self) -> BTreeSet<(Module, Module)> {
        self.links(|file| &file.re_exports)
    }

    fn links(&self, paths: fn(&File) -> &Vec<Vec<String>>) -> BTreeSet<(Module, Module)> {
        let mut links = BTreeSet::new();
        for (from, file) in &self.0 {
            let targets = paths(file).iter().map(|path| self.definer(from.clone(), path));
            links.extend(targets.filter(|to| to != from).map(|to| (from.clone(), to)));
        }
        links
    }

    /// The module that defines what a path in `module` names. For another crate's item, that is
    /// the module that brought it in.
    fn definer(&self, mut module: Module, path: &[String]) -> Module {
        let Some((first, rest)) = path.split_first() else { return module };
        let child = [&module[..], &path[..1]].concat();
        // A function may have its module's name.
        let is_module = self.0.contains_key(&child);
        let binding = self.0[&module].bindings.get(first).filter(|_| !is_module || rest.is_empty());
        match (first.as_str(), binding) {
            ("crate", _) => module.clear(),
            ("super", _) => _ = module.pop(),
            ("self", _) => {}
            (_, Some(bound)) if is_module || bound[0] != *first => {
                return self.definer(module, &[&bound[..], rest].concat());
            }
            _ if is_module => module = child,
            _ => return module,
        }
        self.definer(module, rest)
    }
}

impl File {
    fn parse(text: &str) -> Self {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let (tokens, mut at) = (tokens(code), 0);
        let mut file = Self { text: text.into(), ..Self::default() };
        while at < tokens.len() {
            if tokens[at] == "use" && tokens[at + 1] != "<" {
                let is_public = at > 0 && ["pub", ")"].contains(&tokens[at - 1]);
                at += 1;
                file.read_use(&tokens, &mut at, Vec::new(), is_public);
            } else if tokens[at] == "in" && tokens[..at].ends_with(&["pub", "("]) {
                at += 1;
                read_path(&tokens, &mut at);
            } else {
                let path = read_path(&tokens, &mut at);
                at += usize::from(path.is_empty());
                file.paths.extend((path.len() > 1).then_some(path));
            }
        }
        file
    }

    fn read_use(
        &mut self,
        tokens: &[&str],
        at: &mut usize,
        mut path: Vec<String>,
        is_public: bool,
    ) {
        path.extend(read_path(tokens, at));
        if tokens[*at] == "{" {
            while tokens[*at] != "}" {
                *at += 1;
                if tokens[*at] != "}" {
                    self.read_use(tokens, at, path.clone(), is_public);
                }
            }
            *at += 1;
            return;
        }
        path.pop_if(|last| last == "self");
        let mut name = path[path.len() - 1].clone();
        match tokens[*at] {
            "as" => (name, *at) = (tokens[*at + 1].into(), *at + 2),
            "*" => *at += 1,
            _ => {}
        }
        self.bindings.insert(name, path.clone());
        if is_public { &mut self.re_exports } else { &mut self.paths }.push(path);
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Reads words that are joined by `::`.
fn read_path(tokens: &[&str], at: &mut usize) -> Vec<String> {
    let mut path = Vec::new();
    while let Some(word) = tokens.get(*at).filter(|word| word.starts_with(is_in_word)) {
        path.push((*word).to_owned());
        *at += 1;
        if tokens.get(*at) != Some(&"::") {
            break;
        }
        *at += 1;
    }
    path
}

/// The words and the signs, without line comments, strings and characters.
fn tokens(mut code: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = code.chars().next() {
        if let Some(length) = skipped_length(code) {
            code = &code[length..];
            continue;
        }
        let length = match code.find(|letter| !is_in_word(letter)).unwrap_or(code.len()) {
            0 if code.starts_with("::") => 2,
            0 => first.len_utf8(),
            word => word,
        };
        tokens.push(&code[..length]);
        code = &code[length..];
    }
    tokens
}

/// The length of the space, comment or literal with which the code begins.
fn skipped_length(code: &str) -> Option<usize> {
    let past = |start: usize, end: &str| code[start..].find(end).map(|at| start + at + end.len());
    let mut letters = code.char_indices();
    match letters.next()?.1 {
        space if space.is_whitespace() => Some(space.len_utf8()),
        '/' if code.starts_with("//") => past(2, "\n").or(Some(code.len())),
        'r' if code.starts_with("r\"") => past(2, "\""),
        'r' if code.starts_with("r#\"") => past(3, "\"#"),
        '\'' if code.starts_with("'\\") => past(3, "'"),
        '\'' => letters.nth(1).filter(|&(_, letter)| letter == '\'').map(|(at, _)| at + 1),
        '"' => loop {
            match letters.next()? {
                (at, '"') => break Some(at + 1),
                (_, '\\') => _ = letters.next(),
                _ => {}
            }
        },
        _ => None,
    }
}
