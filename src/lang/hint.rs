//! The advice that comes with an error or warning.

/// Something that a hint asks the user to do in the host program, not in the script. Each host
/// offers it in its own way, such as a flag or a button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HintAction {
    /// Give the script more time. The command's flag is `--timeout`.
    RaiseTimeLimit,
    /// Make a file available to the script. The command's flag is `--root`.
    AllowFolder,
    /// Look in the language reference. The command is `scan doc`.
    OpenReference,
    /// Enlarge the picture. The command's flag is `--zoom`.
    Zoom,
    /// Save the picture as a file. The command is `scan render`.
    SavePicture,
}

/// Advice on how to correct a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hint {
    /// The whole hint, as the `scan` command words it.
    pub text: String,
    pub action: Option<HintAction>,
    /// For a hint with an action, the wording that names no flag or command.
    pub portable_text: Option<String>,
}

impl Hint {
    /// Makes a hint whose `text` names the command's way to do `action`.
    pub fn with_action(
        text: impl Into<String>,
        action: HintAction,
        portable_text: impl Into<String>,
    ) -> Self {
        Self { text: text.into(), action: Some(action), portable_text: Some(portable_text.into()) }
    }

    /// Makes a hint that points to the language reference. `wording` is given a name for that.
    pub fn citing_reference(wording: impl Fn(&str) -> String) -> Self {
        let action = HintAction::OpenReference;
        Self::with_action(wording("`scan doc`"), action, wording("the Reference"))
    }
}

impl<T: Into<String>> From<T> for Hint {
    fn from(text: T) -> Self {
        Self { text: text.into(), action: None, portable_text: None }
    }
}
