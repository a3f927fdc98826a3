//! Hover and signature help, and the markup in which descriptions are sent.

use std::ops::Range;

use lsp_types::{
    Documentation, Hover, HoverContents, MarkupContent, MarkupKind, ParameterInformation,
    ParameterLabel, SignatureHelp, SignatureInformation,
};

use super::Request;
use crate::server::client::Markup;
use crate::server::language::{Description, Signature};
use crate::server::protocol::Reply;

pub(super) fn hover(request: &Request) -> Reply<Option<Hover>> {
    let (document, offset) = request.cursor()?;
    Ok(document.language.describe(offset).map(|(span, description)| Hover {
        // A bare string would be taken for Markdown here.
        contents: HoverContents::Markup(content(&description, request.client.hover_markup)),
        range: Some(document.range(span)),
    }))
}

pub(super) fn signature(request: &Request) -> Reply<Option<SignatureHelp>> {
    let (client, (document, offset)) = (request.client, request.cursor()?);
    let Some(Signature { heading, parameters, active, description }) =
        document.language.signature(offset)
    else {
        return Ok(None);
    };
    // Offsets are in UTF-16 units. Each is counted on from the last, since a heading may be huge.
    let (mut bytes, mut units) = (0, 0);
    let mut units_before = |offset: usize| {
        (bytes, units) = (offset, units + heading[bytes..offset].encode_utf16().count() as u32);
        units
    };
    let parameter = |place: Range<usize>| {
        let label = if client.takes_label_offsets {
            ParameterLabel::LabelOffsets([units_before(place.start), units_before(place.end)])
        } else {
            ParameterLabel::Simple(heading[place].to_owned())
        };
        ParameterInformation { label, documentation: None }
    };
    let signature = SignatureInformation {
        parameters: Some(parameters.into_iter().map(parameter).collect()),
        label: heading,
        documentation: documentation(&description, client.signature_markup),
        active_parameter: None,
    };
    Ok(Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    }))
}

/// Plain text goes as a bare string, which the oldest editors take too.
pub(super) fn documentation(description: &Description, markup: Markup) -> Option<Documentation> {
    match (content(description, markup), markup) {
        (content, _) if content.value.is_empty() => None,
        (content, Markup::Plain) => Some(Documentation::String(content.value)),
        (content, Markup::Markdown) => Some(Documentation::MarkupContent(content)),
    }
}

fn content(Description { language, code, prose }: &Description, markup: Markup) -> MarkupContent {
    let (kind, text) = match markup {
        Markup::Plain => (MarkupKind::PlainText, format!("{code}\n\n{}", prose.replace('`', ""))),
        Markup::Markdown if code.is_empty() => (MarkupKind::Markdown, prose.clone()),
        Markup::Markdown => {
            (MarkupKind::Markdown, format!("```{language}\n{code}\n```\n\n{prose}"))
        }
    };
    MarkupContent { kind, value: text.trim().to_owned() }
}
