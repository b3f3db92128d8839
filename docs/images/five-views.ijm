// Makes the README's picture: ./dyntomo imagej -batch docs/images/five-views.ijm docs/images/five-views.png
side = 256;
newImage("picture", "32-bit black", 3 * side, side + 28, 1);
run("Open Sample...", "sample=moving-object");
panel(0, "Static Reconstruction...", "Back-projection");
panel(1, "Kalman Smoother...", "Kalman smoother");
panel(2, "Dynamic Reconstruction...", "Dynamic Reconstruction");
run("8-bit");
saveAs("PNG", getArgument());

function panel(place, command, caption) {
    selectImage("moving-object-scan");
    run(command, " ");
    Stack.setFrame(12);
    run("Duplicate...", "title=frame");
    run("Size...", "width=" + side + " height=" + side + " interpolation=None");
    run("Copy");
    close();
    selectImage("picture");
    makeRectangle(place * side, 0, side, side);
    run("Paste");
    run("Select None");
    setMinAndMax(0, 1.05);
    setColor(1.05);
    setFont("SansSerif", 16, "antialiased");
    drawString(caption, place * side + (side - getStringWidth(caption)) / 2, side + 22);
}
