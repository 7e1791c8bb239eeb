//! Every problem that only a check finds: its rule, what it is about, and its message.

use crate::diagnostic::{Word, problems};

problems! {
    Finding;
    InvalidJson {
        NotJson(asset: Word<'a>, cause: Word<'a>) => "the {asset} is not JSON: {cause}";
    }
    BodyMismatch {
        BodyRefused(contract: Word<'a>, cause: Word<'a>) => "the body does not fit its {contract}: {cause}";
    }
    InvalidSchema {
        SchemaRefused(cause: Word<'a>) => "the schema is not valid JSON Schema: {cause}";
    }
    UncheckedBody {
        NotChecked(contract: Word<'a>, cause: Word<'a>) => "the body is not checked against its {contract}: {cause}";
    }
    InvalidAllow {
        AllowsNothing => "the comment names no rule; write it as <!-- apib-allow missing-response -->";
        AllowRefused(cause: Word<'a>) => "{cause}";
    }
}
