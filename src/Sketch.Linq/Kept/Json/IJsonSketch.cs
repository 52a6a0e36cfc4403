namespace Sketch.Linq.Kept;

/// <summary>Lets one JSON converter serve sketches of every key type, without making generic types at run time.</summary>
internal interface IJsonSketch
{
    byte[] ToBytes();

    /// <summary>
    /// Calls the type's <c>FromBytes</c> with default options. It runs on an uninitialized object, so it must use no field.
    /// </summary>
    IJsonSketch Load(byte[] bytes);
}
