// Qt Quick draws on a thread of its own. The window grows after its first frame.
import QtQuick

Window {
    visible: true
    flags: Qt.FramelessWindowHint
    width: 360
    height: 270
    color: "teal"
    onFrameSwapped: { width = 400; height = 300 }

    Rectangle {
        anchors.centerIn: parent
        width: parent.width * 0.6
        height: parent.height * 0.5
        radius: 20
        rotation: 15
        opacity: 0.8
        gradient: Gradient {
            GradientStop { position: 0; color: "gold" }
            GradientStop { position: 1; color: "crimson" }
        }

        Text { anchors.centerIn: parent; text: "Qt Quick"; font.pixelSize: 40 }
    }
}
