//! The definitions that make up the evidence. Coq is slow on one large term, so there are many.

/// The most text in one literal list, in bytes.
const CHUNK: usize = 4_000;

#[derive(Default)]
pub struct Definitions {
    pub text: String,
    count: usize,
}

impl Definitions {
    pub fn add(&mut self, name: &str, kind: &str, value: &str) {
        self.text += &format!("Definition {name} : {kind} := {value}.\n");
    }

    /// Defines the value, and gives its name.
    pub fn named(&mut self, kind: &str, value: &str) -> String {
        self.count += 1;
        let name = format!("part{}", self.count);
        self.add(&name, kind, value);
        name
    }

    /// A term for the list of these items, each of the type `kind`.
    pub fn list(&mut self, kind: &str, items: Vec<String>) -> String {
        let mut chunks = Vec::new();
        let mut pending = String::new();
        for item in items {
            if pending.len() > CHUNK {
                chunks.push(self.chunk(kind, &std::mem::take(&mut pending)));
            }
            if !pending.is_empty() {
                pending += if item.len() > 40 { ";\n  " } else { "; " };
            }
            pending += &item;
        }
        if chunks.is_empty() && pending.len() <= CHUNK {
            return format!("[{pending}]");
        }
        chunks.push(self.chunk(kind, &pending));
        format!("(List.concat {})", self.list(&format!("(list {kind})"), chunks))
    }

    fn chunk(&mut self, kind: &str, items: &str) -> String {
        self.named(&format!("list {kind}"), &format!("[{items}]"))
    }
}
