using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>A part of a closed step, which may let the same part of older steps forget some of what they hold.</summary>
internal interface IThinnable
{
    /// <param name="older">The newest first. Every window that holds one of them will hold this and those between.</param>
    void Thin(IEnumerable<IPart> older);
}
