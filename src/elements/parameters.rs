//! The parameters of a URI.

use super::Writer;
use super::syntax::Element;
use crate::model::{Attrs, Parameter, Parameters, Prose};
use crate::source::Loc;

impl<'a, const TUPLES: bool> Writer<'a, '_, '_, TUPLES> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn href_variables(&mut self, element: &mut Element, parameters: Option<&Parameters<'a>>) {
        if let Some(parameters) = parameters
            && (!parameters.list.is_empty() || self.shape.empty_lists)
        {
            self.attribute(element, "hrefVariables");
            self.parameters(parameters);
        }
    }

    fn parameters(&mut self, parameters: &Parameters<'a>) {
        let mut element = self.open("hrefVariables");
        self.extent(&mut element, parameters.extent, parameters.unrecognized);
        self.content_list(&mut element);
        for parameter in parameters.list {
            self.parameter(parameter);
            self.sink.flush_if_full();
        }
        self.close(element);
    }

    fn parameter(&mut self, parameter: &Parameter<'a>) {
        let mut member = self.open("member");
        self.description(&mut member, parameter.description);
        if !parameter.type_name.is_empty() {
            self.meta(&mut member, "title");
            self.word(parameter.type_name, parameter.loc);
        } else if self.shape.typed_parameters {
            self.meta(&mut member, "title");
            self.plain_word("string");
        }
        self.attribute(&mut member, "typeAttributes");
        match parameter.flags {
            [] => self.array_of_word(if parameter.is_optional { "optional" } else { "required" }),
            flags => self.written_flags(flags),
        }
        self.extent(&mut member, parameter.loc, parameter.unrecognized);
        self.named_pair(member, parameter.name, self.word_loc(parameter.name, parameter.loc));
        self.parameter_value(parameter);
        self.close_pair();
    }

    /// Those that are known get the spelling of API Elements.
    fn written_flags(&mut self, flags: &[&str]) {
        self.open_array();
        for written in flags {
            let known = Attrs::LISTED.iter().find(|(flag, _)| Attrs::from_name(written) == Some(*flag));
            let name = known.map_or(*written, |(_, name)| name);
            self.plain_string(name, self.word_loc(written, Loc::NONE));
        }
        self.close_array();
    }

    fn is_enum(&self, parameter: &Parameter<'a>) -> bool {
        if self.shape.typed_parameters {
            parameter.type_name.split('[').next().map(str::trim_ascii) == Some("enum")
        } else {
            parameter.members.is_some()
        }
    }

    fn parameter_value(&mut self, parameter: &Parameter<'a>) {
        let is_enum = self.is_enum(parameter);
        let example = parameter.example.text;
        let example_loc = self.word_loc(example, parameter.example.loc);
        let mut element = if is_enum { self.open("enum") } else { self.open("string") };
        if !is_enum {
            self.map(&mut element, example_loc);
        }
        if let Some(default) = parameter.default {
            self.attribute(&mut element, "default");
            if is_enum && !self.shape.bare_samples {
                let mut holder = self.open("enum");
                self.content(&mut holder);
                self.sample(default);
                self.close(holder);
            } else {
                self.sample(default);
            }
        }
        if let Some(members) = parameter.members {
            self.attribute(&mut element, "enumerations");
            self.open_array();
            for member in members {
                let mut choice = self.open("string");
                if self.shape.describes_parameter_values {
                    self.description(&mut choice, Prose { text: member.description, loc: member.loc });
                }
                self.map(&mut choice, member.loc);
                self.close_with_text(choice, member.value);
            }
            self.close_array();
        }
        if example.is_empty() {
            self.close(element);
        } else if is_enum {
            self.content(&mut element);
            self.string_element(example, example_loc);
            self.close(element);
        } else {
            self.close_with_text(element, example);
        }
    }
}
