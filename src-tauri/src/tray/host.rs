//! Whether the desktop has a tray. Only on Linux can it lack one, as GNOME does without an extension.

#[cfg(not(target_os = "linux"))]
pub(super) async fn exists() -> bool {
    true
}

#[cfg(target_os = "linux")]
pub(super) async fn exists() -> bool {
    has_status_notifier().await.unwrap_or(false) || has_x11_tray().unwrap_or(false)
}

#[cfg(target_os = "linux")]
async fn has_status_notifier() -> zbus::Result<bool> {
    let bus = zbus::Connection::session().await?;
    Ok(zbus::fdo::DBusProxy::new(&bus).await?.name_has_owner("org.kde.StatusNotifierWatcher".try_into()?).await?)
}

/// The older kind, which the icon falls back on.
#[cfg(target_os = "linux")]
fn has_x11_tray() -> Result<bool, Box<dyn std::error::Error>> {
    use x11rb::protocol::xproto::ConnectionExt;

    let (display, screen) = x11rb::connect(None)?;
    let selection = display.intern_atom(false, format!("_NET_SYSTEM_TRAY_S{screen}").as_bytes())?.reply()?.atom;
    Ok(display.get_selection_owner(selection)?.reply()?.owner != x11rb::NONE)
}
