"""A file tree shaped like a Raspberry Pi that was just written to its card."""

CONFIG_TXT = b"#dtparam=spi=on\ndtparam=audio=on\ndtoverlay=vc4-kms-v3d\n\n[cm5]\ndtoverlay=dwc2,dr_mode=host\n"
CMDLINE = b"console=tty1 root=PARTUUID=0a1b2c3d-02 rootwait\n"


def new_pi(root, model="4 Model B Rev 1.5", config_txt=CONFIG_TXT, cmdline=CMDLINE, boot="boot/firmware"):
    """Returns the folder of the boot files."""
    files = {
        "proc/device-tree/model": f"Raspberry Pi {model}\0".encode(),
        f"{boot}/config.txt": config_txt,
        f"{boot}/cmdline.txt": cmdline,
    }
    for name, content in files.items():
        put(root / name, content)
    return root / boot


def put(file, content=b""):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)
