namespace Sketch.Linq.Storage;

/// <summary>The state of one part of a measure. A <c>Zip</c> of a count and a sum has two parts.</summary>
internal interface IPart
{
    void WritePart(StateWriter writer);

    /// <summary>Fills an empty part from what <see cref="WritePart"/> stored.</summary>
    void LoadPart(ref StateReader reader);
}

/// <summary>The state of a whole measure, which is stored part by part.</summary>
internal interface IHasParts
{
    /// <summary>Adds the parts to a list, in the order of the measure's <see cref="Outline"/>.</summary>
    void ListParts(List<IPart> parts);

    sealed List<IPart> Parts()
    {
        List<IPart> parts = [];
        ListParts(parts);
        return parts;
    }
}
