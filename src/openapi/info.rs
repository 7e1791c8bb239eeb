//! The title, the servers and the tags.

use super::Writer;
use super::groups::{Groups, distinct};
use super::template::Template;
use super::warnings::Warning;
use crate::blueprint::uri::{Piece, pieces};
use crate::model::{Api, CategoryKind, Frame, Pair, Section};

const METADATA: &str = "x-apib-metadata";

/// Every operation repeats the query of `HOST`, so a long one would multiply the size of the document.
const MAX_HOST_PARAMETERS: usize = 16;

/// A host's URL, and its query and fragment, which the URL of a server cannot have.
fn split_host(host: &str) -> (&str, &str) {
    let end = host.find(['?', '#']).unwrap_or(host.len());
    host.split_at(host[..end].strip_suffix('{').map_or(end, str::len))
}

fn is_named(pair: &Pair<'_>, name: &str) -> bool {
    pair.name.trim_ascii().eq_ignore_ascii_case(name)
}

fn metadata<'a>(api: &Api<'a>, name: &'static str) -> impl Iterator<Item = &'a str> + use<'a> {
    let pairs = api.metadata.iter().filter(move |pair| is_named(pair, name));
    pairs.map(|pair| pair.value.trim_ascii()).filter(|value| !value.is_empty())
}

pub(super) fn groups<'a>(api: &Api<'a>) -> impl Iterator<Item = &'a Frame<'a>> + use<'a> {
    api.sections.iter().filter_map(|section| match section {
        Section::Category(category) if category.kind == CategoryKind::Group => Some(&category.frame),
        _ => None,
    })
}

impl<'a> Writer<'a, '_> {
    pub(super) fn info(&mut self) {
        let (api, descriptions) = (&self.document.api, self.schemas.descriptions);
        let unplaced_hosts = self.read_host_queries();
        self.object("info", |writer| {
            let version = metadata(api, "VERSION").next();
            writer.text("title", Some(api.frame.heading.name).filter(|name| !name.is_empty()).unwrap_or("API"));
            writer.text("version", version.unwrap_or("1.0.0"));
            let unnamed = groups(api).filter(|group| group.heading.name.is_empty());
            let texts = unnamed.map(|group| descriptions.of_section(group));
            writer.description(std::iter::once(descriptions.of_section(&api.frame)).chain(texts));
            let is_placed = |pair: &&Pair<'_>| {
                is_named(pair, "FORMAT")
                    || (is_named(pair, "HOST") && !unplaced_hosts.contains(pair.value.trim_ascii()))
                    || (is_named(pair, "VERSION") && Some(pair.value.trim_ascii()) == version)
            };
            writer.list(METADATA, api.metadata.iter().filter(|pair| !is_placed(pair)), |writer, pair| {
                writer.item(|writer| {
                    writer.text("name", pair.name.trim_ascii());
                    writer.text("value", pair.value.trim_ascii());
                })
            });
        });
    }

    pub(super) fn servers(&mut self) {
        let urls = metadata(&self.document.api, "HOST").map(|host| split_host(host).0.trim_end_matches('/'));
        self.list("servers", distinct(urls), |writer, url| writer.item(|writer| writer.server(url)));
    }

    /// Keeps the queries of the hosts for the operations. Returns the hosts that say more than that.
    fn read_host_queries(&mut self) -> foldhash::HashSet<&'a str> {
        let pairs = self.document.api.metadata.iter().filter(|pair| is_named(pair, "HOST"));
        let hosts: Groups<_, _> =
            pairs.map(|pair| (pair.value.trim_ascii(), pair.loc)).filter(|own| !own.0.is_empty()).collect();
        let (mut variables, mut unplaced) = (Vec::new(), foldhash::HashSet::default());
        for (host, locs) in hosts.iter() {
            let Template { in_query, losses, .. } = Template::read(self.bump, split_host(host).1);
            let room = MAX_HOST_PARAMETERS - variables.len();
            variables.extend(in_query.iter().take(room).map(|variable| (host, *variable)));
            if !losses.is_empty() || in_query.len() > room {
                self.schemas.warnings.moved(locs[0], Warning::Host, METADATA);
                unplaced.insert(host);
            }
        }
        let host_count = |name| distinct(variables.iter().filter(|own| own.1.name == name).map(|own| own.0)).len();
        self.host_query =
            variables.iter().map(|(_, own)| (*own, host_count(own.name) == hosts.iter().count())).collect();
        unplaced
    }

    fn server(&mut self, host: &str) {
        // Every path starts with a slash. And with no `//`, a host name would be read as a relative path.
        let url = Some(host).filter(|url| !url.is_empty()).unwrap_or("/");
        let is_bare_host = !url.contains("://") && !url.starts_with(['/', '{']);
        self.text("url", &format!("{}{url}", if is_bare_host { "//" } else { "" }));
        let variables = pieces(url).filter_map(|piece| match piece {
            Piece::Expression { operator: None, variables, is_closed: true } if !variables.is_empty() => {
                Some((variables, ()))
            }
            _ => None,
        });
        self.map("variables", distinct(variables), |writer, name, ()| writer.text("default", name));
    }

    pub(super) fn tags(&mut self) {
        let named = groups(&self.document.api).filter(|group| !group.heading.name.is_empty());
        let tags: Groups<_, _> =
            named.map(|group| (group.heading.name, self.schemas.descriptions.of_section(group))).collect();
        let (subgroups, descriptions) = (self.subgroup_tags(), self.schemas.descriptions);
        if tags.is_empty() && subgroups.is_empty() {
            return;
        }
        self.array("tags", |writer| {
            for (name, texts) in tags.iter() {
                writer.item(|writer| {
                    writer.text("name", name);
                    writer.description(texts.iter().copied());
                });
            }
            for (name, all) in subgroups.iter() {
                writer.item(|writer| {
                    writer.text("name", name);
                    writer.description(all.iter().map(|(_, frame)| descriptions.of_section(frame)));
                    writer.text("parent", all[0].0);
                });
            }
        });
    }
}
