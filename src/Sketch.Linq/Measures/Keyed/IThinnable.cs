namespace Sketch.Linq.Measures;

/// <summary>
/// A part that keeps a sample of the lowest hashes. A window that holds an older step also holds the newer ones, so once a step has closed,
/// older steps can drop the hashes that it would push out of the window's sample.
/// </summary>
internal interface IThinnable
{
    /// <summary>False if only other instances of this type hold a sample.</summary>
    bool CanThin => true;

    /// <summary>Thins each part of some closed steps that can be thinned.</summary>
    /// <inheritdoc cref="Thin"/>
    static void ThinParts(IEnumerable<IHasParts> steps, bool dropsRepeats)
    {
        List<IPart> parts = steps.FirstOrDefault()?.Parts() ?? [];
        for (int at = 0; at < parts.Count; at++)
        {
            if (parts[at] is IThinnable { CanThin: true } part)
            {
                part.Thin(steps.Select(step => step.Parts()[at]), dropsRepeats);
            }
        }
    }

    /// <param name="steps">The states of the steps, the newest first. None of them may take more items.</param>
    /// <param name="dropsRepeats">Whether a step also drops the hashes that a newer one has, if a repeat adds nothing to a result.</param>
    void Thin(IEnumerable<IPart> steps, bool dropsRepeats);
}
